package io.weir.metering.forwarding;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.api.Iana;
import io.weir.metering.FlowMeter;
import io.weir.metering.extension.Egress;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What real routers and switches do to packets, beyond passing them on. */
class ForwardingCasesTest {
    private static final long MILLI = 1000;

    private final Device device = new Device(FlowMeter.builder().with(Egress::new));

    private static Datagram packet(int number) {
        return Datagram.udp("192.0.2.1", "233.252.0.1", number);
    }

    private record Seen(long time, int port, Datagram packet) {}

    /** Ports 1 and 2 receive, and the others send. */
    private void read(List<Seen> frames, String order) {
        frames.sort(
                switch (order) {
                    case "time" -> Comparator.comparingLong(Seen::time);
                    case "port" -> Comparator.comparingInt(Seen::port);
                    default -> Comparator.comparingInt(Seen::port).reversed();
                });
        for (Seen seen : frames) {
            if (seen.port <= 2) {
                device.from(seen.port).in(seen.time, seen.port, seen.packet);
            } else {
                device.out(seen.time, seen.packet, seen.port);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "200, time, false",
        "-200, time, false",
        "200, port, false",
        "200, reverse, false",
        "-200, reverse, false",
        "200, time, true",
        "-200, time, true"
    })
    void ofTwoFeedsTheForwardedOneGetsTheSlowPortToo(long lag, String order, boolean any) throws IOException {
        List<Seen> frames = new ArrayList<>();
        for (int i = 0; i < 100; i++) {
            long time = i * 10L * MILLI;
            frames.add(new Seen(time, 1, packet(i)));
            frames.add(new Seen(time + lag, 2, packet(i)));
            frames.add(new Seen(time + 50, 3, packet(i).routed()));
            frames.add(new Seen(time + 30 * MILLI, 4, packet(i).routed()));
        }
        if (any) {
            device.cooked();
        }
        read(frames, order);

        assertThat(device.egress())
                .containsExactlyInAnyOrder(
                        "in 1: 100 packets, 200 copies, allOf [3, 4]", "in 2: 100 packets, 0 copies, undefined []");
        assertThat(device.meter.uncertainMatches()).isZero();
    }

    @Test
    void ofTwoFeedsTheForwardedOneGetsTheFragmentsOfASlowPortToo() throws IOException {
        Datagram routed = packet(0).routed();
        device.in(0, 1, packet(0)).out(50, routed, 3).in(200, 2, packet(0));
        device.out(30 * MILLI, routed.fragment(0, 64), 4).out(30 * MILLI + 1, routed.fragment(64, 108), 4);

        assertThat(device.egress())
                .containsExactlyInAnyOrder(
                        "in 1: 1 packets, 3 copies, allOf [3, 4]", "in 2: 1 packets, 0 copies, undefined []");
    }

    @Test
    void feedsThatBothComeBeforeAnyCopyAreToldApartByTheirHopLimits() throws IOException {
        device.in(0, 2, packet(0).with(8, 70))
                .in(10, 1, packet(0))
                .out(30 * MILLI, packet(0).routed(), 3);

        assertThat(device.egress()).contains("in 1: 1 packets, 1 copies, undefined [3]");
        assertThat(device.meter.uncertainMatches()).isZero();
    }

    @Test
    void whereNothingTellsTheFeedsApartThatIsCounted() throws IOException {
        device.in(0, 1, packet(0))
                .in(10, 2, packet(0))
                .out(30 * MILLI, packet(0).routed(), 3);

        assertThat(device.egress()).contains("in 1: 1 packets, 1 copies, undefined [3]");
        assertThat(device.meter.uncertainMatches()).isEqualTo(1);
    }

    @Test
    void aPacketThatComesBackFromAFirewallPassesTwice() throws IOException {
        Datagram packet = Datagram.udp("192.0.2.1", "198.51.100.1", 0);
        device.in(0, 1, packet).out(10, packet, 3).in(300, 2, packet).out(310, packet, 4);

        assertThat(device.egress())
                .containsExactlyInAnyOrder(
                        "in 1: 1 packets, 1 copies, undefined [3]", "in 2: 1 packets, 1 copies, undefined [4]");
    }

    @ParameterizedTest
    @CsvSource({"time, false", "reverse, false", "time, true"})
    void fragmentsThatTheDeviceMadeAreCopies(String order, boolean cameInTwo) throws IOException {
        List<Seen> frames = new ArrayList<>();
        for (int i = 0; i < 10; i++) {
            Datagram whole =
                    Datagram.of("192.0.2.1", "233.252.0.1", 17, 2020, i).numbered(i);
            for (Datagram piece :
                    cameInTwo ? List.of(whole.fragment(0, 1200), whole.fragment(1200, 2000)) : List.of(whole)) {
                frames.add(new Seen(i * MILLI, 1, piece));
                frames.add(new Seen(i * MILLI + 10, 3, piece.routed()));
            }
            for (int from = 0; from < 2000; from += 400) {
                frames.add(new Seen(i * MILLI + 20, 4, whole.routed().fragment(from, from + 400)));
            }
        }
        read(frames, order);

        assertThat(device.egress())
                .containsExactly(
                        cameInTwo
                                ? "in 1: 20 packets, 70 copies, allOf [3, 4]"
                                : "in 1: 10 packets, 60 copies, allOf [3, 4]");
        assertThat(Device.value(device.flows().get(0), Iana.POST_MCAST_OCTET_DELTA_COUNT))
                .isEqualTo(10L * ((cameInTwo ? 2040 : 2020) + 5 * 420));
    }

    @Test
    void underAnyATrunkShowsAPacketOnceForEachVlan() throws IOException {
        device.cooked();
        for (int i = 0; i < 10; i++) {
            device.in(i * MILLI, 1, packet(i)).out(i * MILLI + 10, packet(i).routed(), 10, 2, 20, 2);
            device.out(i * MILLI + 50, Datagram.udp("192.0.2.254", "233.252.0.2", 0), 10, 2, 20, 2);
        }

        assertThat(device.egress())
                .containsExactlyInAnyOrder(
                        "in 1: 10 packets, 40 copies, allOf [2, 10, 20]",
                        "out 10: 10 packets, 30 copies, allOf [2, 10, 20]");
    }

    @Test
    void fortyEightPortsAndOneSlowQueueFitInTheBuffer() throws IOException {
        int[] quick = IntStream.range(2, 49).toArray();
        for (int i = 0; i < 8000; i++) {
            long time = i * 200L;
            if (i < 6000) {
                device.in(time, 1, packet(i)).out(time + 10, packet(i), quick);
            }
            if (i >= 2000) {
                device.out(time + 100, packet(i - 2000), 49);
            }
        }

        assertThat(device.egress())
                .singleElement()
                .asString()
                .startsWith("in 1: 6000 packets, 288000 copies, allOf [2, 3,");
        assertThat(device.meter.uncertainMatches()).isZero();
    }

    @Test
    void aCopyWhoseOriginalFoundNoRoomIsCounted() throws IOException {
        Datagram packet = packet(0);
        for (int i = 0; i < 140_000; i++) {
            device.in(i, 1, packet.with(28, i >> 16, i >> 8, i));
        }
        device.out(150 * MILLI, packet, 2);

        assertThat(device.egress()).contains("out 2: 1 packets, 0 copies, undefined []");
        assertThat(device.meter.uncertainMatches()).isEqualTo(1);
    }

    @Test
    void withoutEgressAPacketCountsOnceOnEachWayThroughAStack() throws IOException {
        Device host = new Device(FlowMeter.builder()).cooked();
        Datagram question = Datagram.udp("192.0.2.1", "192.0.2.254", 0);
        for (int i = 0; i < 10; i++) {
            host.from(1).in(i * 100L, 1, question).in(i * 100L + 5, 9, question);
            host.from(9).out(i * 100L + 20, question.reversed(), 9, 1);
        }

        assertThat(host.flows())
                .map(flow -> Device.value(flow, Iana.PACKET_DELTA_COUNT))
                .containsExactly(10L, 10L);
        assertThat(host.close().copies()).isEqualTo(20);
    }
}
