package io.weir.metering.forwarding;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.api.Iana;
import io.weir.metering.Direction;
import io.weir.metering.FlowMeter;
import io.weir.metering.Frame;
import io.weir.metering.MeterCounters;
import io.weir.metering.Selector;
import io.weir.metering.extension.Delay;
import io.weir.metering.extension.Egress;
import io.weir.metering.extension.Selectors;
import io.weir.testing.Allocation;
import io.weir.testing.Await;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CopyMatchingTest {
    private static final long SECOND = 1_000_000;

    private static FlowMeter.Builder meter() {
        return FlowMeter.builder().with(Egress::new);
    }

    private static Datagram packet(int number) {
        return Datagram.udp("192.0.2.1", "233.252.0.1", number);
    }

    /** The packets of a flow differ, or are all the same. */
    private static Datagram packet(int number, boolean identical) {
        return packet(identical ? 0 : number);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void floodedPacketCountsOnce(boolean identical) throws IOException {
        Device device = new Device(meter());
        for (int i = 0; i < 100; i++) {
            device.in(i * 100L, 1, packet(i, identical)).out(i * 100L + 10, packet(i, identical), 4, 3, 2);
        }

        assertThat(device.egress()).containsExactly("in 1: 100 packets, 300 copies, allOf [2, 3, 4]");
        assertThat(device.close())
                .extracting(MeterCounters::frames, MeterCounters::metered, MeterCounters::copies)
                .containsExactly(400L, 100L, 300L);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void alternatingPortsGiveExactlyOneOf(boolean identical) throws IOException {
        Device device = new Device(meter());
        for (int i = 0; i < 100; i++) {
            device.in(i * 100L, 1, packet(i, identical)).out(i * 100L + 10, packet(i, identical), 2 + i % 2);
        }

        assertThat(device.egress()).containsExactly("in 1: 100 packets, 100 copies, exactlyOneOf [2, 3]");
    }

    @ParameterizedTest
    @CsvSource({"false, false", "false, true", "true, false", "true, true"})
    void receiverThatJoinsOrLeavesGivesOneOrMoreOf(boolean joins, boolean identical) throws IOException {
        Device device = new Device(meter());
        for (int i = 0; i < 100; i++) {
            int[] ports = (i >= 50) == joins ? new int[] {2, 3} : new int[] {2};
            device.in(i * 100L, 1, packet(i, identical)).out(i * 100L + 10, packet(i, identical), ports);
        }

        assertThat(device.egress()).containsExactly("in 1: 100 packets, 150 copies, oneOrMoreOf [2, 3]");
    }

    @ParameterizedTest
    @CsvSource({"10, false", "10, true", "-20, false", "-20, true"})
    void copiesMayBeReadBeforeTheirOriginals(long lag, boolean identical) throws IOException {
        // A capture program writes a batch from one port after a batch from another. A negative lag is a port's
        // clock that runs behind.
        Device device = new Device(meter());
        for (int port = 3; port >= 1; port--) {
            for (int i = 0; i < 200; i++) {
                if (port == 1) {
                    device.in(i * 10_000L, 1, packet(i, identical));
                } else {
                    device.out(i * 10_000L + lag, packet(i, identical), port);
                }
            }
        }

        assertThat(device.egress()).containsExactly("in 1: 200 packets, 400 copies, allOf [2, 3]");
    }

    @Test
    void burstOfIdenticalPacketsMayWaitInAQueue() throws IOException {
        Device device = new Device(meter());
        for (int i = 0; i < 20_000; i++) {
            device.in(i, 1, packet(0));
        }
        for (int i = 0; i < 20_000; i++) {
            device.out(500_000 + 2 * i, packet(0), 2, 3);
        }

        assertThat(device.egress()).containsExactly("in 1: 20000 packets, 40000 copies, allOf [2, 3]");
    }

    @Test
    void timeoutBetweenOriginalAndCopyChangesNothing() throws IOException {
        Duration brief = Duration.ofMillis(100);
        Device device = new Device(meter().activeTimeout(brief).idleTimeout(brief));
        device.in(0, 1, packet(0)).in(200_000, 1, packet(1));
        device.meter.advanceTo((Device.START_MICROS + 400_000) * 1000);
        device.out(500_000, packet(0), 2, 3).out(600_000, packet(1), 4);

        assertThat(device.egress())
                .containsExactly("in 1: 1 packets, 2 copies, allOf [2, 3]", "in 1: 1 packets, 1 copies, undefined [4]");
    }

    @Test
    void heldPacketsAreExportedWhileTheLinkIsSilent() throws IOException {
        Device device = new Device(meter()).in(0, 1, packet(0)).out(10, packet(0), 2);
        device.meter.advanceTo((Device.START_MICROS + 20 * SECOND) * 1000);

        Await.until(
                "the idle flow", () -> !device.having(Iana.PACKET_DELTA_COUNT).isEmpty());
        assertThat(device.egress()).containsExactly("in 1: 1 packets, 1 copies, undefined [2]");
    }

    @ParameterizedTest
    @CsvSource({"192.0.2.1, 198.51.100.1, 17, 6", "2001:db8::1, 2001:db8:1::1, 17, 6", "192.0.2.1, 198.51.100.1, 6, 16"
    })
    void routerMayChangeHopLimitClassVlanAndChecksums(String source, String destination, int protocol, int checksum)
            throws IOException {
        Datagram packet = Datagram.of(source, destination, protocol, 200, 7);
        Datagram routed = packet.routed().with(packet.headerLength() + checksum, 0xab, 0xcd);
        Device device = new Device(meter()).in(0, 1, packet.tagged(10)).out(10, routed.tagged(20), 1);

        assertThat(device.egress()).containsExactly("in 1: 1 packets, 1 copies, undefined [1]");
    }

    @Test
    void routerMayClampTheSegmentSize() throws IOException {
        Datagram syn = Datagram.of("192.0.2.1", "198.51.100.1", 6, 44, 7).with(32, 0x60, 0x02);
        Device device = new Device(meter());
        device.in(0, 1, syn.with(40, 2, 4, 0x05, 0xb4)).out(10, syn.with(40, 2, 4, 0x05, 0x78), 2);

        assertThat(device.egress()).containsExactly("in 1: 1 packets, 1 copies, undefined [2]");
    }

    @Test
    void copiesIntoTwoVlansOfOneTrunkAreBothCopies() throws IOException {
        Device device = new Device(meter()).in(0, 1, packet(0));
        device.out(10, packet(0).tagged(10), 2).out(20, packet(0).tagged(20), 2);

        assertThat(device.egress()).containsExactly("in 1: 1 packets, 2 copies, undefined [2]");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void whatTheHostSendsIsAnOutgoingFlow(boolean identical) throws IOException {
        Device device = new Device(meter());
        for (int i = 0; i < 50_000; i++) {
            device.out(i, packet(i, identical), 2);
        }

        assertThat(device.egress()).containsExactly("out 2: 50000 packets, 0 copies, undefined []");
        assertThat(Device.value(device.flows().get(0), Iana.FLOW_DIRECTION)).isEqualTo(1);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void whatTheHostSendsThroughSeveralPortsCountsOnce(boolean identical) throws IOException {
        Device device = new Device(meter());
        for (int i = 0; i < 10; i++) {
            device.out(i * 100L, packet(i, identical), 2, 3, 4);
        }

        assertThat(device.egress()).containsExactly("out 2: 10 packets, 20 copies, allOf [2, 3, 4]");
    }

    @Test
    void whatNatChangedIsAnOutgoingFlow() throws IOException {
        Device device = new Device(meter()).in(0, 1, packet(0));
        device.out(10, packet(0).routed().with(12, 203, 0, 113, 1), 2)
                .out(20, packet(0).with(20, 0x99), 3);

        assertThat(device.egress())
                .containsExactlyInAnyOrder(
                        "in 1: 1 packets, 0 copies, undefined []",
                        "out 2: 1 packets, 0 copies, undefined []",
                        "out 3: 1 packets, 0 copies, undefined []");
    }

    @Test
    void packetThatLeavesMuchLaterIsNoCopy() throws IOException {
        Device device = new Device(meter())
                .in(0, 1, packet(0))
                .out(SECOND, packet(0), 2)
                .out(SECOND + 1, packet(0), 3);

        assertThat(device.egress())
                .containsExactlyInAnyOrder(
                        "in 1: 1 packets, 1 copies, undefined [2]", "out 3: 1 packets, 0 copies, undefined []");
        assertThat(device.meter.uncertainMatches()).isEqualTo(1);
    }

    @Test
    void packetThatARouterSendsBackIsNotTheOriginal() throws IOException {
        Device device =
                new Device(meter()).out(0, packet(0), 2).in(100, 3, packet(0).routed());

        assertThat(device.egress())
                .containsExactlyInAnyOrder(
                        "out 2: 1 packets, 0 copies, undefined []", "in 3: 1 packets, 0 copies, undefined []");
    }

    @Test
    void bridgeDeviceThatSeesAPacketAgainDoesNotCountItAgain() throws IOException {
        Device device = new Device(meter()).cooked();
        for (int i = 0; i < 10; i++) {
            device.in(i * 100L, 1, packet(0))
                    .out(i * 100L + 10, packet(0), 2, 3)
                    .in(i * 100L + 20, 9, packet(0));
        }

        assertThat(device.egress()).containsExactly("in 1: 10 packets, 20 copies, allOf [2, 3]");
        assertThat(device.close().copies()).isEqualTo(30);
    }

    @Test
    void samePacketOnTwoNamedPortsHasArrivedTwice() throws IOException {
        Device device = new Device(meter());
        device.in(0, 1, packet(0)).out(10, packet(0), 3).in(20, 2, packet(0)).out(30, packet(0), 3);

        assertThat(device.egress())
                .containsExactlyInAnyOrder(
                        "in 1: 1 packets, 1 copies, undefined [3]", "in 2: 1 packets, 1 copies, undefined [3]");
    }

    @Test
    void copiesAreCountedWhereACaptureNamesNoInterfaces() throws IOException {
        Device device = new Device(meter()).cooked().in(0, 0, packet(0)).out(10, packet(0), 0, 0, 0);
        device.out(20, packet(1), 0, 0);

        assertThat(device.egress())
                .containsExactlyInAnyOrder(
                        "in 0: 1 packets, 3 copies, undefined [0]", "out 0: 2 packets, 0 copies, undefined []");
    }

    @Test
    void selectorsSeeOriginalsOnly() throws IOException {
        Device device = new Device(meter().select(Selector.count(1, 10)));
        for (int i = 0; i < 100; i++) {
            device.in(i * 100L, 1, packet(i)).out(i * 100L + 10, packet(i), 2, 3);
        }

        assertThat(device.egress()).containsExactly("in 1: 10 packets, 20 copies, allOf [2, 3]");
        assertThat(device.close())
                .extracting(MeterCounters::metered, MeterCounters::unselected, MeterCounters::copies)
                .containsExactly(10L, 90L, 200L);
    }

    @Test
    void matchingGoesOnInBoundedMemoryWhenFramesOutrunTheWindow() throws IOException {
        FlowMeter meter = meter().build(record -> true);
        ByteBuffer octets = ByteBuffer.wrap(packet(0).ethernet());
        Frame frame = new Frame();
        long allocated = 0;
        for (int i = 0; i < 600_000; i++) {
            allocated = i == 200_000 ? Allocation.ofThisThread() : allocated;
            // All within a millisecond, and each copy is read a thousand packets before its original.
            octets.putInt(42, i + 1000);
            meter.onFrame(frame.wrap(octets, 0, 142).timeNanos(i + 1001).observedOn(2, Direction.EGRESS));
            octets.putInt(42, i);
            meter.onFrame(frame.wrap(octets, 0, 142).timeNanos(i).observedOn(1, Direction.INGRESS));
        }
        allocated = Allocation.ofThisThread() - allocated;
        meter.close();

        assertThat(meter.counters().copies()).isEqualTo(599_000);
        assertThat(allocated).as("octets allocated for 800,000 frames").isLessThan(400_000);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3, 8})
    void anyNumberOfThreadsGivesTheSameFlows(int threads) throws IOException {
        List<String> expected = shuffledTraffic(1);

        assertThat(expected).hasSizeGreaterThan(200);
        assertThat(shuffledTraffic(threads)).isEqualTo(expected);
    }

    private static List<String> shuffledTraffic(int threads) throws IOException {
        record Seen(long readAt, long time, int port, Datagram packet) {}
        SplittableRandom random = new SplittableRandom(4);
        List<Seen> frames = new ArrayList<>();
        for (int i = 0; i < 10_000; i++) {
            Datagram packet = Datagram.udp("192.0.2." + random.nextInt(100), "233.252.0.1", random.nextInt(1000));
            long time = i * 3000L;
            for (int port = 1; port <= 4; port++) {
                if (random.nextInt(10) > 0) {
                    frames.add(new Seen(time + random.nextInt(50_000), time + port, port, packet));
                }
            }
        }
        frames.sort(Comparator.comparingLong(Seen::readAt));
        Device device = new Device(meter().with(Delay::new)
                .with(Selectors::new)
                .select(Selector.parse("random:9/10"))
                .select(Selector.parse("count:3/4"))
                .activeTimeout(Duration.ofSeconds(10))
                .threads(threads));
        for (Seen seen : frames) {
            if (seen.port == 1) {
                device.in(seen.time, 1, seen.packet);
            } else {
                device.out(seen.time, seen.packet, seen.port);
            }
        }
        return device.flows().stream().map(Device::text).sorted().toList();
    }
}
