package io.weir.metering;

import static io.weir.metering.Frames.MACS;
import static io.weir.metering.Frames.ipv4;
import static io.weir.metering.Frames.ipv6;
import static io.weir.metering.Frames.udp;
import static org.assertj.core.api.Assertions.assertThat;

import io.weir.api.DataRecord;
import io.weir.api.Iana;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A later fragment that comes before its first. */
class EarlyFragmentsTest {
    private static final String REST = "00".repeat(16);

    private static Frame first(long millis, int id) {
        return Frames.frame(
                LinkType.ETHERNET, millis, MACS + "0800" + ipv4(1, 2, 17, id, 0x2000, udp(1000 + id, 53) + REST));
    }

    private static Frame later(long millis, int id) {
        return Frames.frame(LinkType.ETHERNET, millis, MACS + "0800" + ipv4(1, 2, 17, id, 3, REST));
    }

    private static Frame whole(long millis) {
        return Frames.frame(LinkType.ETHERNET, millis, MACS + "0800" + ipv4(1, 2, 17, udp(7, 53)));
    }

    private static Map<Long, Long> packetsByPort(Metered metered) {
        Map<Long, Long> packets = new HashMap<>();
        for (DataRecord flow : metered.flows()) {
            packets.merge(
                    Metered.value(flow, Iana.SOURCE_TRANSPORT_PORT),
                    Metered.value(flow, Iana.PACKET_DELTA_COUNT),
                    Long::sum);
        }
        return packets;
    }

    @ParameterizedTest
    @CsvSource({"1, false", "1, true", "3, true"})
    void itJoinsTheFlowOfItsFirstWithinASecond(int threads, boolean batches) {
        List<Frame> frames = new ArrayList<>();
        for (int i = 0; i < 1000; i++) {
            frames.add(whole(i * 10L));
            switch (i) {
                case 400 -> frames.addAll(List.of(later(4000, 1), later(4000, 2), later(4000, 3), later(4000, 2)));
                case 401 -> frames.add(first(4010, 2));
                case 490 -> frames.add(first(4900, 1));
                case 510 -> frames.add(first(5100, 3));
                case 999 -> frames.add(later(9990, 4));
                default -> {}
            }
        }
        Listed source = new Listed(frames);

        Metered metered = Metered.from(FlowMeter.builder().threads(threads), batches ? source.inBatches() : source);

        assertThat(packetsByPort(metered)).isEqualTo(Map.of(7L, 1000L, 1001L, 2L, 1002L, 3L, 1003L, 1L, 0L, 2L));
        assertThat(metered.counters().metered()).isEqualTo(frames.size());
    }

    @Test
    void soDoesOneOfIpv6() {
        Metered metered = Metered.of(
                Frames.raw(0, ipv6(1, 2, 44, "11 00 0018 00000009" + REST)),
                Frames.raw(1, ipv6(1, 2, 44, "11 00 0001 00000009" + udp(1000, 53))));

        assertThat(packetsByPort(metered)).isEqualTo(Map.of(1000L, 2L));
    }

    @Test
    void aFloodOfThemLosesNone() {
        Metered metered = Metered.by(FlowMeter.builder(), meter -> {
            for (int id = 0; id < 3000; id++) {
                meter.onFrame(later(0, id));
            }
            meter.onFrame(first(1, 2999));
        });

        assertThat(packetsByPort(metered)).isEqualTo(Map.of(0L, 2999L, 3999L, 2L));
    }

    @Test
    void anIdentificationThatIsUsedAgainBelongsToTheNearerFirst() {
        Frame again =
                Frames.frame(LinkType.ETHERNET, 5001, MACS + "0800" + ipv4(1, 2, 17, 1, 0x2000, udp(2001, 53) + REST));

        Metered metered = Metered.of(first(0, 1), later(2000, 1), later(5000, 1), later(5000, 1), again);

        assertThat(packetsByPort(metered)).isEqualTo(Map.of(1001L, 2L, 2001L, 3L));
    }
}
