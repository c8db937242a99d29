package io.weir.metering;

import static io.weir.metering.Frames.ACK;
import static io.weir.metering.Frames.FIN;
import static io.weir.metering.Frames.SYN;
import static io.weir.metering.Frames.client;
import static io.weir.metering.Frames.ipv4;
import static io.weir.metering.Frames.ipv6;
import static io.weir.metering.Frames.raw;
import static io.weir.metering.Frames.server;
import static org.assertj.core.api.Assertions.assertThat;

import io.weir.api.Iana;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** RFC 5103. The client has the higher address and port, so no ordering of keys can pass for the rule. */
class BiflowTest {
    private final FlowMeter.Builder biflow = FlowMeter.builder().biflow(true);

    @Test
    void bothDirectionsShareARecordWhoseSourceIsTheInitiator() {
        Metered metered = Metered.of(biflow, client(0, SYN), server(1, SYN | ACK), client(2, ACK));

        assertThat(Metered.addresses(metered.flows().get(0))).containsExactly("192.0.2.9", "192.0.2.2");
        assertThat(metered.each(Iana.OCTET_DELTA_COUNT)).containsExactly(80L);
        assertThat(metered.each(Iana.OCTET_DELTA_COUNT.reverse())).containsExactly(40L);
        assertThat(metered.each(Iana.TCP_CONTROL_BITS.reverse())).containsExactly((long) (SYN | ACK));
        assertThat(metered.each(Iana.BIFLOW_DIRECTION)).containsExactly(1L);
    }

    @Test
    void theInitiatorStaysTheSourceAcrossActiveTimeouts() {
        Metered metered = Metered.by(biflow, meter -> {
            meter.onFrame(client(0, ACK));
            for (long millis = 7000; millis < 190_000; millis += 7000) {
                meter.onFrame(server(millis, ACK));
            }
        });

        assertThat(metered.each(Iana.SOURCE_TRANSPORT_PORT)).hasSize(4).containsOnly(40000L);
        assertThat(metered.each(Iana.PACKET_DELTA_COUNT)).containsExactly(1L, 0L, 0L, 0L);
        assertThat(metered.sum(Iana.PACKET_DELTA_COUNT.reverse())).isEqualTo(27);
    }

    @Test
    void theAnswerToAMissedSynTellsWhoTheInitiatorIs() {
        assertThat(Metered.of(biflow, server(0, SYN | ACK), client(1, ACK)).each(Iana.SOURCE_TRANSPORT_PORT))
                .containsExactly(40000L);
    }

    @Test
    void anUnansweredFlowHasNoReverseElements() {
        assertThat(Metered.of(biflow, client(0, SYN)).each(Iana.PACKET_DELTA_COUNT.reverse()))
                .containsExactly((Long) null);
    }

    @Test
    void aHalfClosedConnectionGoesOn() {
        Metered metered = Metered.of(
                biflow, client(0, ACK), server(1, ACK), client(2, FIN), server(9000, FIN), client(9001, ACK));

        assertThat(metered.each(Iana.PACKET_DELTA_COUNT)).containsExactly(3L);
        assertThat(metered.each(Iana.FLOW_END_REASON)).containsExactly(3L);
    }

    @Test
    void anEchoPairsWithItsReplyAndNothingElse() {
        Metered metered = Metered.of(
                biflow,
                raw(0, ipv4(9, 2, 1, "0800 0000")),
                raw(1, ipv4(2, 9, 1, "0000 0000")),
                raw(2, ipv4(2, 9, 1, "0800 0000")),
                raw(3, ipv6(9, 2, 58, "8000 0000")),
                raw(4, ipv6(2, 9, 58, "8100 0000")));

        assertThat(metered.each(Iana.PACKET_DELTA_COUNT.reverse())).containsExactly(1L, null, 1L);
        assertThat(metered.each(Iana.ICMP_TYPE_CODE_IPV4)).containsExactly(2048L, 2048L, null);
    }

    @Test
    void interfaceAndDirectionLeaveTheKey() {
        Metered metered = Metered.of(
                biflow,
                client(0, SYN).observedOn(3, Direction.INGRESS),
                server(1, SYN | ACK).observedOn(4, Direction.EGRESS));

        assertThat(metered.each(Iana.INGRESS_INTERFACE)).containsExactly(3L);
        assertThat(metered.each(Iana.FLOW_DIRECTION)).containsExactly(0L);
        assertThat(metered.each(Iana.EGRESS_INTERFACE.reverse())).containsExactly(4L);
        assertThat(metered.each(Iana.FLOW_DIRECTION.reverse())).containsExactly(1L);
    }

    @Test
    void withoutAHandshakeThePortsDecideAndTheDirectionIsArbitrary() {
        Metered metered =
                Metered.of(biflow, client(0, SYN), server(1, SYN | ACK), server(20_000, ACK), client(20_001, ACK));

        assertThat(metered.each(Iana.SOURCE_TRANSPORT_PORT)).containsExactly(40000L, 40000L);
        assertThat(metered.each(Iana.BIFLOW_DIRECTION)).containsExactly(1L, 0L);
    }

    @ParameterizedTest
    @CsvSource({"20000, 900, 1", "290000, 900, 1", "400000, 2049, 0"})
    void anInitiatorThatItsPortsWouldHideIsRememberedForFiveMinutes(long pause, long source, long direction) {
        for (boolean silent : List.of(false, true)) {
            Metered metered = Metered.by(biflow, meter -> {
                meter.onFrame(raw(0, ipv4(9, 2, 6, Frames.tcp(900, 2049, SYN))));
                meter.onFrame(raw(1, ipv4(2, 9, 6, Frames.tcp(2049, 900, SYN | ACK))));
                for (long millis = 1000; !silent && millis < pause; millis += 1000) {
                    meter.advanceTo((Frames.EPOCH_MILLIS + millis) * 1_000_000);
                }
                meter.onFrame(raw(pause, ipv4(2, 9, 6, Frames.tcp(2049, 900, ACK))));
                meter.advanceTo((Frames.EPOCH_MILLIS + pause + 16_000) * 1_000_000);
            });

            assertThat(metered.each(Iana.SOURCE_TRANSPORT_PORT)).containsExactly(900L, source);
            assertThat(metered.each(Iana.BIFLOW_DIRECTION)).containsExactly(1L, direction);
            assertThat(metered.each(Iana.FLOW_END_REASON)).containsExactly(1L, 1L);
        }
    }
}
