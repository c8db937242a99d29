package io.weir.metering;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.weir.api.Exporter;
import io.weir.api.FlowRecord;
import io.weir.api.Iana;
import io.weir.metering.extension.Egress;
import io.weir.metering.extension.Tcp;
import io.weir.metering.source.Captures;
import io.weir.testing.Allocation;
import io.weir.testing.Await;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A meter inside a forwarding plane: inputs, headers, counters, and orders while it runs. */
class DeviceTest {
    private static final long SECOND = 1_000_000_000;
    private static final long T0 = 1_700_000_000 * SECOND;

    private final List<FlowRecord> flows = new CopyOnWriteArrayList<>();
    private final Exporter exporter = FlowRecord.to(flows::add);
    private final PacketHeaders headers = new PacketHeaders();

    private static PacketHeaders udp(PacketHeaders headers, int port, long time) {
        return headers.ipv4(0xc0000201, 0xc0000202).udp(port, 53).length(100).timeNanos(time);
    }

    private static long reason(FlowRecord flow) {
        return flow.record().unsigned(Iana.FLOW_END_REASON, 0);
    }

    @Test
    void headersMakeBiflowsWithEgressLists() throws IOException {
        try (FlowMeter meter =
                FlowMeter.builder().biflow(true).dedup(true).with(Egress::new).build(exporter)) {
            MeterInput input = meter.newInput();
            for (int i = 0; i < 3; i++) {
                input.onPacket(headers.ipv6(1, 2, 3, 4)
                        .icmp(128, 0)
                        .vlan(7)
                        .length(64)
                        .timeNanos(T0)
                        .observedOn(3)
                        .forwardedTo(4)
                        .forwardedTo(5));
                input.onPacket(
                        headers.ipv6(3, 4, 1, 2).icmp(129, 0).vlan(7).length(60).observedOn(4));
            }
        }
        assertThat(flows)
                .singleElement()
                .hasToString("0:0:0:1:0:0:0:2 > 0:0:0:3:0:0:0:4 protocol 58, 3 packets, 192 octets, egress [4, 5]"
                        + "; reverse 3 packets, 180 octets");
        assertThat(flows.get(0).record().unsigned(Iana.VLAN_ID, 0)).isEqualTo(7);
        assertThat(flows.get(0).reverse().orElseThrow())
                .extracting(FlowRecord::octets, FlowRecord::ingress)
                .containsExactly(180L, 4);
    }

    @Test
    void countersFollowTheTimeoutsAndCountEachCopy() throws IOException {
        FlowMeter meter = FlowMeter.builder().biflow(true).with(Egress::new).build(exporter);
        try (meter) {
            MeterInput input = meter.newInput();
            for (long poll = T0; poll < T0 + 100 * SECOND; poll += 10 * SECOND) {
                headers.ipv4(1, 2)
                        .tcp(40000, 80, 0x1a)
                        .observedOn(1)
                        .forwardedTo(2)
                        .forwardedTo(3);
                input.onCounters(headers, 5_000_000_000L, 7_000_000_000_000L, poll, poll + 9 * SECOND);
                input.onCounters(headers.ipv4(2, 1).tcp(80, 40000, 0x1a).observedOn(2), 1, 40, poll, poll + SECOND);
            }
            meter.advanceTo(Instant.ofEpochSecond(0, T0 + 200 * SECOND));
        }
        assertThat(flows)
                .extracting(FlowRecord::sourcePort, DeviceTest::reason)
                .containsExactly(tuple(40000, 2L), tuple(40000, 1L));
        assertThat(flows).allSatisfy(flow -> {
            assertThat(Duration.between(flow.start(), flow.end()))
                    .isBetween(Duration.ofSeconds(39), Duration.ofSeconds(60));
            assertThat(flow.record().unsigned(Iana.POST_PACKET_DELTA_COUNT, 0)).isEqualTo(2 * flow.packets());
            assertThat(flow.record().unsigned(Iana.POST_OCTET_DELTA_COUNT, 0)).isEqualTo(2 * flow.octets());
            assertThat(flow.record().unsigned(Iana.TCP_CONTROL_BITS, 0)).isEqualTo(0x1a);
        });
        assertThat(flows.stream().mapToLong(FlowRecord::octets).sum()).isEqualTo(70_000_000_000_000L);
        assertThat(meter.counters().metered()).isEqualTo(50_000_000_010L);
    }

    @Test
    void whatHeadersOrCountersCannotFeedIsRefused() throws IOException {
        try (FlowMeter meter = FlowMeter.builder().with(Tcp::new).build(exporter)) {
            MeterInput input = meter.newInput();
            assertThatIllegalStateException()
                    .isThrownBy(() -> input.onPacket(udp(headers, 1, T0)))
                    .withMessageContaining("octets");
            assertThatIllegalStateException()
                    .isThrownBy(() -> input.onCounters(headers, 1, 1, T0, T0))
                    .withMessageContaining("each packet");
        }
        try (FlowMeter meter = FlowMeter.builder().build(exporter)) {
            MeterInput input = meter.newInput();
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> input.onPacket(headers.ipv4(1, 2).udp(1, 2)))
                    .withMessageContaining("length()");
            assertThatIllegalArgumentException().isThrownBy(() -> input.onCounters(headers, -1, 1, T0, T0));
        }
        assertThat(flows).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void everyPacketOfSeveralThreadsIsExportedOrCountedWhateverRacesWithIt(boolean realTime) throws Exception {
        AtomicLong exported = new AtomicLong();
        AtomicBoolean done = new AtomicBoolean();
        FlowMeter meter = FlowMeter.builder()
                .realTime(realTime)
                .maxFlows(3000)
                .build(record -> exported.addAndGet(record.unsigned(Iana.PACKET_DELTA_COUNT, 0)) >= 0);
        Callable<Long> forwarder = () -> {
            MeterInput input = meter.newInput();
            PacketHeaders own = new PacketHeaders();
            long pushed = 0;
            for (; !done.get(); pushed++) {
                input.onPacket(udp(own, (int) (pushed % 500), System.currentTimeMillis() * 1_000_000));
            }
            return pushed;
        };
        ExecutorService threads = Executors.newCachedThreadPool();
        List<Future<Long>> pushes =
                Stream.generate(() -> threads.submit(forwarder)).limit(3).toList();
        try {
            Await.until("three tables", () -> meter.counters().flows() == 1500);
            for (int i = 1; i <= 10; i++) {
                long before = meter.counters().metered();
                meter.setTimeouts(Duration.ofSeconds(i), Duration.ofMillis(i));
                assertThat(meter.exportAll().get()).isTrue();
                assertThat(exported.get() + meter.counters().ignoredPackets()).isGreaterThanOrEqualTo(before);
            }
            assertThat(meter.counters().flowCapacity()).isEqualTo(3000);
            meter.close();
            Await.until("a late push", () -> meter.counters().ignoredPackets() > 0);
        } finally {
            done.set(true);
            threads.shutdown();
        }
        long pushed = 0;
        for (Future<Long> count : pushes) {
            pushed += count.get();
        }
        assertThat(meter.counters().frames()).isEqualTo(pushed);
        assertThat(exported.get() + meter.counters().ignoredPackets()).isEqualTo(pushed);
    }

    @Test
    void closingAnInputEndsOnlyItsFlowsAndExportAllKeepsTheInitiator() throws Exception {
        try (FlowMeter meter =
                FlowMeter.builder().biflow(true).with(Egress::new).maxFlows(100).build(exporter)) {
            MeterInput stays = meter.newInput();
            try (MeterInput goes = meter.newInput()) {
                goes.onPacket(udp(headers, 1, T0));
            }
            assertThat(meter.counters().flowCapacity()).isEqualTo(100);
            stays.onPacket(udp(headers, 2, T0).observedOn(1));
            assertThat(meter.exportAll().get()).isTrue();
            assertThat(flows)
                    .extracting(FlowRecord::sourcePort, DeviceTest::reason)
                    .containsExactly(tuple(1, 4L), tuple(2, 4L));
            stays.onPacket(headers.ipv4(0xc0000202, 0xc0000201).udp(53, 2).length(80));
        }
        assertThat(flows.get(2).sourcePort()).isEqualTo(2);
        assertThat(flows.get(2).reverse().orElseThrow().octets()).isEqualTo(80);
    }

    @Test
    void newTimeoutsHoldForOpenFlowsAndLaterInputs() throws IOException {
        try (FlowMeter meter = FlowMeter.builder().build(exporter)) {
            MeterInput early = meter.newInput();
            early.onPacket(udp(headers, 1, T0));
            meter.advanceTo(T0 + SECOND);
            meter.setTimeouts(Duration.ofMinutes(10), Duration.ofSeconds(100));
            meter.newInput().onPacket(udp(headers, 2, T0));
            meter.advanceTo(T0 + 90 * SECOND);
            assertThat(meter.counters().flows()).isEqualTo(2);
            early.onPacket(udp(headers, 1, T0 + 90 * SECOND));
            meter.setTimeouts(Duration.ofMinutes(10), Duration.ofSeconds(2));
            meter.advanceTo(T0 + 93 * SECOND);
            assertThat(meter.counters().flows()).isZero();
        }
        assertThat(flows)
                .extracting(FlowRecord::packets, DeviceTest::reason)
                .containsExactlyInAnyOrder(tuple(2L, 1L), tuple(1L, 1L));
    }

    @Test
    void aRunningSourceWithTablesOnOtherThreadsTakesOrders() throws Exception {
        try (FlowMeter meter = FlowMeter.builder().threads(2).build(exporter)) {
            AtomicInteger sent = new AtomicInteger();
            AtomicBoolean ends = new AtomicBoolean();
            PacketSource source = handler -> {
                if (sent.get() < 20_000) {
                    handler.onFrame(udp(headers, sent.get() % 100, T0).asPacket());
                    sent.incrementAndGet();
                }
                return ends.get() ? PacketSource.END : 1;
            };
            FutureTask<Boolean> run = new FutureTask<>(() -> {
                meter.run(source);
                return true;
            });
            new Thread(run).start();
            Await.until("all packets", () -> sent.get() == 20_000);
            assertThat(meter.exportAll().get()).isTrue();
            assertThat(flows).hasSize(100).allMatch(flow -> flow.packets() == 200);
            ends.set(true);
            run.get();
        }
        assertThat(flows).hasSize(100);
    }

    @Test
    void selectorsReportTheTotalsOfAllInputs() throws IOException {
        AtomicLong observed = new AtomicLong();
        Exporter last = record -> {
            observed.set(record.unsigned(Iana.SELECTOR_ID_TOTAL_PKTS_OBSERVED, observed.get()));
            return true;
        };
        try (FlowMeter meter =
                FlowMeter.builder().select(Selector.parse("count:1/10")).build(last)) {
            for (int i = 0; i < 2; i++) {
                MeterInput input = meter.newInput();
                IntStream.range(0, 100).forEach(port -> input.onPacket(udp(headers, port, T0)));
            }
        }
        assertThat(observed).hasValue(200);
    }

    @Test
    void egressInterfacesThatPileUpInAFrameAreWarnedOf() throws IOException {
        try (Warned warned = new Warned();
                FlowMeter meter = FlowMeter.builder().with(Egress::new).build(exporter)) {
            Frame frame = Frames.datagram(0, 1).forwardedTo(2);
            meter.onFrame(frame);
            meter.onFrame(frame);
            frame.wrap(frame.buffer(), frame.offset(), frame.capturedLength());
            meter.onFrame(frame.forwardedTo(2).forwardedTo(3));
            assertThat(warned.messages).isEmpty();

            meter.onFrame(frame.forwardedTo(4));
            assertThat(warned.messages).singleElement().asString().contains("start each frame with wrap()");
        }
    }

    @Test
    void slipsAreWarnedOfOnce() throws IOException {
        try (Warned warned = new Warned();
                FlowMeter meter = FlowMeter.builder().build(exporter)) {
            MeterInput input = meter.newInput();
            for (int i = 0; i < 2; i++) {
                input.onPacket(udp(headers, 1, T0).forwardedTo(2));
                meter.advanceTo(T0 / 1_000_000);
            }
            assertThat(warned.messages)
                    .satisfiesExactly(
                            line -> assertThat(line).contains("Egress::new"),
                            line -> assertThat(line).contains("not milliseconds"));
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void fewerOctetsThanAnIpHeaderAreWarnedOf(boolean counters) throws IOException {
        try (Warned warned = new Warned();
                FlowMeter meter = FlowMeter.builder().build(exporter)) {
            MeterInput input = meter.newInput();
            input.onPacket(udp(headers, 1, T0).length(20));
            input.onCounters(headers, 10, 200, T0, T0);
            input.onCounters(headers, 0, 0, T0, T0);
            assertThat(warned.messages).isEmpty();
            if (counters) {
                input.onCounters(headers, 15_000, 10, T0, T0);
            } else {
                input.onPacket(headers.length(19));
            }
            assertThat(warned.messages).singleElement().asString().contains("at least 20 octets");
        }
    }

    @Test
    void headersThatArePushedAgainDoNotPileUpTheirEgress() throws IOException {
        try (FlowMeter meter = FlowMeter.builder().with(Egress::new).build(exporter)) {
            MeterInput input = meter.newInput();
            input.onPacket(udp(headers, 1, T0).observedOn(3).forwardedTo(4));
            assertThatIllegalStateException()
                    .isThrownBy(() -> headers.forwardedTo(4))
                    .withMessageContaining("ipv4()");
            input.onPacket(headers);
            input.onCounters(udp(headers, 1, T0).observedOn(3).forwardedTo(4), 10, 1000, T0, T0);
            assertThatIllegalStateException().isThrownBy(() -> headers.forwardedTo(4));
        }
        assertThat(flows).hasSize(1);
        assertThat(flows.get(0).record().unsigned(Iana.POST_PACKET_DELTA_COUNT, 0))
                .isEqualTo(12);
    }

    @Test
    void aStreamGivesTheFlowsAndClosingItEarlyEndsTheSource() {
        AtomicInteger next = new AtomicInteger();
        PacketSource endless = handler -> {
            handler.onFrame(udp(headers, next.incrementAndGet() & 0xffff, T0 + next.get() * SECOND)
                    .asPacket());
            return 1;
        };
        try (Stream<FlowRecord> stream = FlowMeter.builder().flows(endless)) {
            assertThat(stream.limit(3).map(FlowRecord::sourcePort).toList()).containsExactly(1, 2, 3);
        }
        try (Stream<FlowRecord> stream = FlowMeter.builder().flows(Captures.of(Path.of("no-such.pcap")))) {
            assertThatThrownBy(stream::count)
                    .isInstanceOf(UncheckedIOException.class)
                    .hasMessageContaining("no-such.pcap");
        }
    }

    @Test
    void noInputAllocates() throws IOException {
        try (FlowMeter meter = FlowMeter.builder().with(Egress::new).build(record -> true)) {
            MeterInput input = meter.newInput();
            long before = 0;
            for (int i = 0; i < 200_000; i++) {
                before = i == 100_000 ? Allocation.ofThisThread() : before;
                input.onPacket(udp(headers, i % 100, T0 + i).forwardedTo(2));
                input.onCounters(headers, 10, 1000, T0, T0 + i);
            }
            assertThat(Allocation.ofThisThread() - before).isLessThan(20_000);
        }
    }
}
