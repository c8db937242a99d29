package io.weir.metering;

import static io.weir.metering.Frames.ACK;
import static io.weir.metering.Frames.EPOCH_MILLIS;
import static io.weir.metering.Frames.FIN;
import static io.weir.metering.Frames.RST;
import static io.weir.metering.Frames.SYN;
import static io.weir.metering.Frames.client;
import static io.weir.metering.Frames.datagram;
import static org.assertj.core.api.Assertions.assertThat;

import io.weir.api.DataRecord;
import io.weir.api.Iana;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

/** When records end. The frames are years old, so none of this can depend on the wall clock. */
class ExpiryTest {
    private static final long IDLE = 1;
    private static final long ACTIVE = 2;
    private static final long END_OF_FLOW = 3;
    private static final long FORCED = 4;
    private static final long NO_ROOM = 5;

    @Test
    void silenceEndsAFlowExactlyAtTheIdleTimeout() {
        Metered metered = Metered.of(datagram(0, 1), datagram(14_999, 1), datagram(29_999, 1));

        assertThat(metered.each(Iana.PACKET_DELTA_COUNT)).containsExactly(2L, 1L);
        assertThat(metered.each(Iana.FLOW_END_REASON)).containsExactly(IDLE, FORCED);
    }

    @Test
    void aLatePacketOpensTheNextRecordSoNoneOutlastsTheActiveTimeout() {
        Metered metered = Metered.by(FlowMeter.builder(), meter -> {
            for (long millis = 0; millis <= 130_000; millis += 10_000) {
                meter.onFrame(datagram(millis, 1));
            }
        });

        assertThat(since(metered.each(Iana.FLOW_START_MILLISECONDS))).containsExactly(0L, 60_000L, 120_000L);
        assertThat(since(metered.each(Iana.FLOW_END_MILLISECONDS))).containsExactly(50_000L, 110_000L, 130_000L);
        assertThat(metered.each(Iana.FLOW_END_REASON)).containsExactly(ACTIVE, ACTIVE, FORCED);
    }

    @Test
    void anActiveTimeoutShorterThanTheIdleOneEndsASilentFlowOnce() {
        Metered metered = Metered.of(
                FlowMeter.builder().activeTimeout(Duration.ofSeconds(1)), datagram(0, 1), datagram(100_000, 3));

        assertThat(metered.each(Iana.FLOW_END_REASON)).containsExactly(ACTIVE, FORCED);
    }

    @Test
    void startAndEndAreTheEarliestAndLatestTimes() {
        Metered metered = Metered.of(datagram(500, 1), datagram(900, 1), datagram(100, 1), datagram(700, 1));

        assertThat(since(metered.each(Iana.FLOW_START_MILLISECONDS))).containsExactly(100L);
        assertThat(since(metered.each(Iana.FLOW_END_MILLISECONDS))).containsExactly(900L);
    }

    @Test
    void timesAreAbsoluteAndDoNotWrapAfter49DaysOrIn2038() {
        long later = Duration.ofDays(7300).toMillis();

        assertThat(since(Metered.of(datagram(0, 1), datagram(later, 1)).each(Iana.FLOW_START_MILLISECONDS)))
                .containsExactly(0L, later);
    }

    @Test
    void flowsStillExpireAfterTimeHasSteppedBack() {
        long yearAgo = -Duration.ofDays(365).toMillis();
        Metered metered = Metered.by(FlowMeter.builder(), meter -> {
            meter.onFrame(datagram(0, 1));
            meter.onFrame(datagram(1, 1));
            for (int i = 0; i < 4000; i++) {
                meter.onFrame(datagram(yearAgo + i * 10L, i == 1500 ? 3 : 1));
            }
        });

        assertThat(metered.each(Iana.PACKET_DELTA_COUNT)).containsExactly(2L, 1L, 3999L);
        assertThat(metered.each(Iana.FLOW_END_REASON)).endsWith(IDLE, FORCED);
    }

    @Test
    void oddTimesLoseNothing() {
        Metered metered = Metered.of(
                datagram(0, 1),
                datagram(0, 1).timeNanos(Long.MAX_VALUE),
                datagram(0, 1).timeNanos(Long.MIN_VALUE),
                datagram(0, 1).timeNanos(Long.MAX_VALUE),
                datagram(1, 1));

        assertThat(metered.sum(Iana.PACKET_DELTA_COUNT)).isEqualTo(5);
    }

    @Test
    void aTcpFlowEndsSoonAfterFinWithItsLastAck() {
        Metered metered = Metered.of(client(0, SYN), client(10, FIN | ACK), client(300, ACK), datagram(3000, 1));

        assertThat(metered.each(Iana.PACKET_DELTA_COUNT)).containsExactly(3L, 1L);
        assertThat(metered.each(Iana.TCP_CONTROL_BITS)).startsWith((long) (SYN | FIN | ACK));
        assertThat(metered.each(Iana.FLOW_END_REASON)).containsExactly(END_OF_FLOW, FORCED);
    }

    @Test
    void aSynOnAClosedFlowStartsANewOne() {
        Metered metered = Metered.of(client(0, SYN), client(1, RST), client(2, SYN), client(3, SYN));

        assertThat(metered.each(Iana.PACKET_DELTA_COUNT)).containsExactly(2L, 2L);
        assertThat(metered.each(Iana.FLOW_END_REASON)).containsExactly(END_OF_FLOW, FORCED);
    }

    @Test
    void aFullTableExportsTheFlowThatHasBeenSilentLongest() {
        Metered metered = Metered.of(
                FlowMeter.builder().maxFlows(2),
                datagram(0, 11),
                datagram(1000, 12),
                datagram(2000, 11),
                datagram(3000, 13));

        DataRecord first = metered.flows().get(0);
        assertThat(Metered.addresses(first)).startsWith("192.0.2.12");
        assertThat(metered.each(Iana.FLOW_END_REASON)).containsExactly(NO_ROOM, FORCED, FORCED);
        assertThat(metered.counters().earlyRecords()).isOne();
    }

    private static List<Long> since(List<Long> epochMillis) {
        return epochMillis.stream().map(millis -> millis - EPOCH_MILLIS).toList();
    }
}
