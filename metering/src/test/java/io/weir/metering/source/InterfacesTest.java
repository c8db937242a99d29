package io.weir.metering.source;

import static io.weir.metering.Direction.EGRESS;
import static io.weir.metering.Direction.INGRESS;
import static io.weir.metering.source.Packets.tagged;
import static io.weir.metering.source.Packets.udp;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.tuple;

import io.weir.metering.FrameHandler;
import io.weir.metering.LinkType;
import io.weir.metering.PacketSource;
import io.weir.metering.source.Interfaces.BackEnd;
import io.weir.testing.Allocation;
import io.weir.testing.Await;
import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** What both back ends must do, on real interfaces. */
@ParameterizedClass
@EnumSource(names = {"AFPACKET", "PCAP"})
class InterfacesTest {
    private final BackEnd backEnd;
    private final Recorder recorder = new Recorder();

    @AutoClose
    private final Lab lab = new Lab();

    InterfacesTest(BackEnd backEnd) {
        this.backEnd = backEnd;
    }

    @BeforeEach
    void link() {
        lab.link("p1");
    }

    private Interfaces.Builder on(String... names) {
        return Interfaces.builder(names).backEnd(backEnd);
    }

    @Test
    void framesComeWholeWithTimeInterfaceAndDirection() throws IOException {
        Interfaces source = on("p1").open();
        long before = now();
        lab.receive("p1", 1, udp(53, 1400));
        lab.send("p1", 1, udp(54, 20));
        long after = now() + 1000;

        recorder.drain(source);

        int a = lab.index("p1");
        assertThat(recorder.names).containsExactly(entry(a, "p1"));
        assertThat(recorder.frames)
                .extracting(Seen::hex, Seen::wireLength, Seen::linkType, Seen::interfaceIndex, Seen::direction)
                .containsExactly(
                        tuple(udp(53, 1400), 1442, LinkType.ETHERNET, a, INGRESS),
                        tuple(udp(54, 20), 62, LinkType.ETHERNET, a, EGRESS));
        assertThat(recorder.frames)
                .allSatisfy(seen -> assertThat(seen.timeNanos()).isBetween(before, after));
    }

    @Test
    void aLoneFrameIsHandedOverWithoutAnotherBehindIt() throws IOException {
        try (Interfaces source = on("p1").open()) {
            lab.receive("p1", 1, udp(53, 20));

            assertThat(recorder.await(source, 1).frames).hasSize(1);
        }
    }

    @Test
    void stoppingKeepsAllThatCameBeforeAndNothingAfter() throws IOException {
        Interfaces source = on("p1").open();
        lab.receive("p1", 5000, udp(53, 200));
        source.stop();
        lab.index("p1"); // Lets the microsecond of the stop pass.
        lab.receive("p1", 10, udp(54, 200));

        assertThat(recorder.drain(source).frames)
                .hasSize(5000)
                .extracting(Seen::hex)
                .containsOnly(udp(53, 200));
        assertThat(source.kernelDrops()).isZero();
    }

    @Test
    void theSnapLengthCutsOctetsButNotTheWireLength() throws IOException {
        Interfaces source = on("p1").snapLength(60).open();
        lab.receive("p1", 1, udp(53, 1000));

        assertThat(recorder.drain(source).frames)
                .extracting(Seen::hex, Seen::wireLength)
                .containsExactly(tuple(udp(53, 1000).substring(0, 120), 1042));
    }

    @Test
    void everyFrameIsHandedOverOrCountedAsDropped() throws IOException {
        Interfaces source = on("p1").bufferSize(1 << 20).open();
        lab.receive("p1", 3000, udp(53, 1400));
        lab.send("p1", 3000, udp(53, 1400));

        recorder.drain(source);

        assertThat(source.kernelDrops()).isPositive().isEqualTo(6000 - recorder.frames.size());
    }

    @Test
    void theRingIsUsedOverAndOverWithoutAllocating() throws IOException {
        int[] seen = {0};
        FrameHandler counter = frame -> seen[0]++;
        long allocated = 0;
        try (Interfaces source = on("p1").bufferSize(8 << 20).open()) {
            for (int round = 1; round <= 6; round++) {
                lab.receive("p1", 10_000, udp(53, 100));
                long before = Allocation.ofThisThread();
                while (seen[0] + source.kernelDrops() < round * 10_000L) {
                    source.poll(counter);
                }
                allocated += round == 1 ? 0 : Allocation.ofThisThread() - before;
            }
        }
        assertThat(seen[0]).isGreaterThan(50_000);
        assertThat(allocated).as("octets for 50,000 frames").isLessThan(50_000);
    }

    @Test
    void aVlanTagThatTheKernelTookOffIsKept() throws IOException {
        Interfaces source = on("p1").open();
        lab.receive("p1", 1, tagged(0x2007, udp(53, 20)));
        lab.receive("p1", 1, tagged(0, udp(53, 20)));
        lab.receive("p1", 1, tagged(8, tagged(9, udp(53, 20))));

        assertThat(recorder.drain(source).frames)
                .extracting(seen -> seen.strippedVlan() < 0 ? seen.hex() : tagged(seen.strippedVlan(), seen.hex()))
                .containsExactly(
                        tagged(0x2007, udp(53, 20)), tagged(0, udp(53, 20)), tagged(8, tagged(9, udp(53, 20))));
    }

    @Test
    void aLoopbackFrameComesOnce() throws IOException {
        Interfaces loopback = on("lo").open();
        Interfaces any = on("any").open();
        lab.send("lo", 3, udp(53, 20));

        for (Interfaces source : List.of(loopback, any)) {
            assertThat(new Recorder().drain(source).frames)
                    .hasSize(3)
                    .extracting(Seen::interfaceIndex, Seen::direction, Seen::stacked)
                    .containsOnly(tuple(1, INGRESS, source.names().contains("any")));
        }
    }

    @Test
    void theFilterHoldsFromTheFirstFrameInBothDirections() throws IOException {
        Interfaces source = on("p1").filter("udp dst port 53 and inbound or udp dst port 54")
                .open();
        for (int port = 53; port <= 55; port++) {
            lab.receive("p1", 1, udp(port, 20));
            lab.send("p1", 1, udp(port, 20));
        }

        assertThat(recorder.drain(source).frames)
                .extracting(Seen::hex, Seen::direction)
                .containsExactly(tuple(udp(53, 20), INGRESS), tuple(udp(54, 20), INGRESS), tuple(udp(54, 20), EGRESS));
    }

    @Test
    void theFilterSeesVlanTagsWhetherStrippedOrNot() throws IOException {
        Interfaces source = on("p1").filter("vlan 7 and udp dst port 53").open();
        for (String frame :
                List.of(udp(53, 20), tagged(7, udp(53, 20)), tagged(7, udp(54, 20)), tagged(8, udp(53, 20)))) {
            lab.receive("p1", 1, frame);
            lab.send("p1", 1, frame);
        }

        assertThat(recorder.drain(source).frames).extracting(Seen::direction).containsExactly(INGRESS, EGRESS);
    }

    @Test
    void aForwardedFramePrecedesItsCopiesAndOtherInterfacesAreLeftOut() throws IOException {
        lab.link("p2", "p3", "unobserved");
        lab.near.shell("ip link add br0 up type bridge mcast_snooping 0;"
                + " for port in p1 p2 p3 unobserved; do ip link set $port master br0; done");
        Await.until(
                "the bridge to forward",
                () -> lab.near.shell("bridge link | grep -c forwarding || true").startsWith("4"));
        Interfaces source = on("p1", "p2", "p3", "p1").open();
        for (int port = 0; port < 500; port++) {
            lab.receive("p3", 1, udp(port, 20));
        }

        List<Seen> frames = recorder.drain(source).frames;

        assertThat(source.names()).containsExactly("p1", "p2", "p3");
        assertThat(recorder.names.values()).containsExactly("p1", "p2", "p3");
        assertThat(frames).hasSize(1500);
        int c = lab.index("p3");
        for (int i = 0; i < 1500; i++) {
            assertThat(frames.get(i).hex()).isEqualTo(udp(i / 3, 20));
            assertThat(frames.get(i).direction()).isEqualTo(i % 3 == 0 ? INGRESS : EGRESS);
            assertThat(frames.get(i).interfaceIndex() == c).isEqualTo(i % 3 == 0);
        }
    }

    @Test
    void anyFindsAndNamesInterfacesThatAppearLater() throws IOException {
        Interfaces source = on("any").filter("udp dst port 53").open();
        lab.link("late");
        lab.receive("p1", 1, udp(53, 20));
        lab.receive("p1", 1, udp(54, 20));
        lab.send("late", 1, udp(53, 20));

        assertThat(recorder.drain(source).frames)
                .extracting(seen -> recorder.names.get(seen.interfaceIndex()), Seen::direction)
                .containsExactly(tuple("p1", INGRESS), tuple("late", EGRESS));
        assertThat(recorder.names).containsKeys(lab.index("p1"), lab.index("late"));
    }

    @Test
    void linksWithAndWithoutEthernetHeadersShareOneFilter() throws IOException {
        String wanted = Packets.ipv4(1, 2, 0, Packets.udpHeader(1, 53, 0));
        Runnable match = lab.tunnel("tun0", wanted);
        Runnable miss = lab.tunnel("tun1", Packets.ipv4(1, 2, 0, Packets.udpHeader(1, 54, 0)));
        Interfaces source = on("tun0", "tun1", "p1").filter("udp dst port 53").open();
        match.run();
        miss.run();
        lab.receive("p1", 1, udp(53, 20));

        assertThat(recorder.drain(source).frames)
                .extracting(Seen::hex, Seen::linkType)
                .containsExactly(tuple(wanted, LinkType.RAW), tuple(udp(53, 20), LinkType.ETHERNET));
    }

    @Test
    void interfacesArePromiscuousWhileCapturedUnlessAskedNotToBe() throws IOException {
        String show = "ip -d link show p1";
        try (Interfaces source = on("p1").promiscuous(false).open()) {
            assertThat(source.backEnd()).isEqualTo(backEnd);
            assertThat(lab.near.shell(show)).contains("promiscuity 0");
        }
        try (Interfaces source = on("p1").open()) {
            assertThat(source.live()).isTrue();
            assertThat(lab.near.shell(show)).containsPattern("promiscuity [12]");
        }
        assertThat(lab.near.shell(show)).contains("promiscuity 0");
    }

    @Test
    void captureGoesOnAfterDownAndUpAndDoesNotSpinMeanwhile() throws IOException {
        Interfaces source = on("p1").open();
        lab.receive("p1", 1, udp(53, 20));
        recorder.await(source, 1);

        lab.near.shell("ip link set p1 down");
        int polls = 0;
        for (long start = System.nanoTime(); System.nanoTime() - start < 300_000_000; polls++) {
            assertThat(source.poll(recorder)).isZero();
        }
        lab.near.shell("ip link set p1 up");
        lab.awaitCarrier("p1");
        lab.receive("p1", 1, udp(54, 20));

        assertThat(polls).isLessThan(20);
        assertThat(recorder.drain(source).frames).extracting(Seen::hex).containsExactly(udp(53, 20), udp(54, 20));
    }

    @Test
    void theOnlyInterfaceIsAwaitedAndMeteredAgainUnderAnotherIndex() throws IOException {
        Interfaces source = on("p1").filter("udp dst port 53").open();
        List<PacketSource> parts = source.fanOut(2);
        lab.receive("p1", 7, udp(53, 20));
        int before = lab.index("p1");
        lab.near.shell("ip link delete p1");
        for (int i = 0; i < 5; i++) {
            assertThat(source.poll(recorder)).isNotEqualTo(PacketSource.END);
        }
        lab.link("other", "p1");
        awaitAttached(parts);
        lab.receive("other", 1, udp(53, 20));
        lab.receive("p1", 1, udp(54, 20));
        lab.receive("p1", 2, udp(53, 20));
        lab.send("p1", 3, udp(53, 20));

        assertThat(recorder.drain(source).frames).hasSize(12);
        assertThat(recorder.frames)
                .filteredOn(seen -> seen.interfaceIndex() == before)
                .hasSize(7);
        assertThat(recorder.names).containsEntry(lab.index("p1"), "p1").hasSize(2);
    }

    @Test
    void anInterfaceThatReturnsUnnoticedWithTheSameIndexIsMeteredAgain() throws IOException {
        Interfaces source = on("p1").open();
        int index = lab.index("p1");
        lab.near.shell("ip link delete p1; ip link add p1 index " + index + " up type veth peer name p1 netns "
                + lab.far.name());
        lab.far.shell("ip link set p1 up");
        lab.awaitCarrier("p1");
        awaitAttached(List.of(source));
        lab.receive("p1", 4, udp(53, 20));

        assertThat(recorder.drain(source).frames).hasSize(4);
    }

    /** Each part of a capture makes an interface promiscuous when it attaches. */
    private void awaitAttached(List<PacketSource> parts) {
        String attached = "promiscuity " + (backEnd == BackEnd.PCAP ? 2 : parts.size());
        Await.until("the capture to attach", () -> {
            for (PacketSource part : parts) {
                part.poll(recorder);
            }
            return lab.near.shell("ip -d link show p1").contains(attached);
        });
    }

    @Test
    void anotherThreadCanStopOrCloseASilentCapture() throws Exception {
        for (boolean close : new boolean[] {false, true}) {
            try (Interfaces source = on("p1").open()) {
                AtomicInteger polls = new AtomicInteger();
                FutureTask<Integer> poller = new FutureTask<>(() -> {
                    while (source.poll(recorder) != PacketSource.END) {
                        polls.incrementAndGet();
                    }
                    return recorder.frames.size();
                });
                new Thread(poller).start();
                Await.until("a poll to return with no frame", () -> polls.get() > 0);
                if (close) {
                    source.close();
                } else {
                    source.stop();
                }
                assertThat(poller.get(60, TimeUnit.SECONDS)).isZero();
            }
        }
    }

    @Test
    void aHandlerThatClosesItsSourceCanStillReadItsFrame() throws IOException {
        Interfaces source = on("p1").open();
        lab.receive("p1", 1, udp(53, 20));
        List<String> read = new ArrayList<>();

        Await.until(
                "the end",
                () -> PacketSource.END
                        == source.poll(frame -> {
                            source.close();
                            read.add(Seen.of(frame).hex());
                        }));

        assertThat(read).containsExactly(udp(53, 20));
    }

    @Test
    void aWrongInterfaceOrFilterGetsItsRemedy() {
        assertThatIOException()
                .isThrownBy(on("eth9")::open)
                .withMessage("there is no interface named eth9; choose one of lo, p1, or any");
        assertThatIllegalArgumentException()
                .isThrownBy(on("p1").filter("tcp port")::open)
                .withMessageContainingAll("'tcp port'", "syntax error", "man pcap-filter");
        lab.near.shell("ip link set p1 down");
        assertThatIOException()
                .isThrownBy(on("p1")::open)
                .withMessage("the interface p1 is down; bring it up with: ip link set p1 up");
    }

    private static long now() {
        return ChronoUnit.MICROS.between(Instant.EPOCH, Instant.now()) * 1000;
    }
}
