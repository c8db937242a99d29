package io.weir.metering.extension;

import static io.weir.metering.extension.Wire.ACK;
import static io.weir.metering.extension.Wire.FIN;
import static io.weir.metering.extension.Wire.PSH;
import static io.weir.metering.extension.Wire.RST;
import static io.weir.metering.extension.Wire.SYN;
import static io.weir.metering.extension.Wire.ipv6;
import static io.weir.metering.extension.Wire.toClient;
import static io.weir.metering.extension.Wire.toServer;
import static io.weir.metering.extension.Wire.udp;
import static org.assertj.core.api.Assertions.assertThat;

import io.weir.metering.FlowMeter;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class TcpTest {
    private static final String RTT = "tcpHandshakeRttMicroseconds";
    private static final String RETRANSMITTED = "retransmittedPackets";
    private static final byte[] NONE = {};
    private static final byte[] TEN = new byte[10];

    private static Rig handshake(Rig rig) {
        rig.at(0).send(toServer(100, SYN, NONE));
        rig.at(20_000).send(toClient(500, SYN | ACK, NONE));
        return rig.at(20_300).send(toServer(101, ACK, NONE));
    }

    @Test
    void theUnionOfFlagsLeavesOutTheFirstPacketAsCertDefinesIt() {
        Rig.Row row = handshake(Rig.biflow(Tcp::new))
                .send(toServer(101, PSH | ACK, TEN), toClient(501, FIN | ACK, NONE))
                .row();
        assertThat(row.number("initialTCPFlags")).isEqualTo(SYN);
        assertThat(row.number("unionTCPFlags")).isEqualTo(PSH | ACK);
        assertThat(row.number("reverseInitialTCPFlags")).isEqualTo(SYN | ACK);
        assertThat(row.number("reverseUnionTCPFlags")).isEqualTo(FIN | ACK);
    }

    @Test
    void theHandshakeIsTimedWithAndWithoutBiflows() {
        assertThat(handshake(Rig.biflow(Tcp::new)).row().number(RTT)).isEqualTo(20_300);
        assertThat(handshake(new Rig(Tcp::new)).rows())
                .map(row ->
                        row.number("sourceTransportPort") + " " + row.fields().get(RTT))
                .containsExactlyInAnyOrder("40000 20300", "80 null");
    }

    @Test
    void aRepeatedSynIsARetransmissionAndRestartsTheClock() {
        Rig.Row row = handshake(Rig.biflow(Tcp::new).at(-1_000_000).send(toServer(100, SYN, NONE)))
                .row();
        assertThat(row.number(RTT)).isEqualTo(20_300);
        assertThat(row.number(RETRANSMITTED)).isEqualTo(1);
    }

    @Test
    void aHandshakeThatWasNotSeenToEndHasNoTime() {
        Rig reset = new Rig(Tcp::new).send(toServer(100, SYN, NONE), toServer(101, RST | ACK, NONE));
        Rig missed = new Rig(Tcp::new).send(toServer(100, SYN, NONE), toServer(5000, ACK, NONE));
        assertThat(reset.row().fields()).doesNotContainKey(RTT);
        assertThat(missed.row().fields()).doesNotContainKey(RTT);
    }

    @Test
    void dataSentAgainCountsAcrossTheWrapButAcksAndKeepAlivesDoNot() {
        Rig rig = new Rig(Tcp::new)
                .send(toServer(-15, ACK, TEN), toServer(-5, ACK, TEN), toServer(-5, ACK, TEN))
                .send(toServer(5, ACK, NONE), toServer(5, ACK, NONE), toServer(4, ACK, new byte[1]))
                .send(toServer(0, ACK, TEN), toServer(10, FIN | ACK, NONE), toServer(10, FIN | ACK, NONE));
        assertThat(rig.row().number(RETRANSMITTED)).isEqualTo(3);
    }

    @Test
    void aGapFilledWithinARoundTripIsReorderingAndLaterARetransmission() {
        Rig rig = handshake(Rig.biflow(Tcp::new));
        rig.at(30_000).send(toServer(121, ACK, TEN));
        rig.at(45_000).send(toServer(101, ACK, TEN));
        rig.at(60_000).send(toServer(111, ACK, TEN));
        assertThat(rig.row().number(RETRANSMITTED)).isEqualTo(1);
    }

    @Test
    void aRetransmissionIsKnownAcrossTheActiveTimeout() {
        Rig rig =
                new Rig(FlowMeter.builder().activeTimeout(Duration.ofSeconds(1)).with(Tcp::new));
        rig.send(toServer(1, ACK, TEN)).at(1_500_000).send(toServer(1, ACK, TEN));
        assertThat(rig.rows()).map(row -> row.number(RETRANSMITTED)).containsExactly(0L, 1L);
    }

    @Test
    void aDirectionWithoutPacketsHasNoFields() {
        assertThat(Rig.biflow(Tcp::new)
                        .send(toClient(500, SYN | ACK, NONE))
                        .row()
                        .fields())
                .containsEntry("reverseMinimumTTL", "64")
                .doesNotContainKeys("minimumTTL", "initialTCPFlags");
    }

    @Test
    void otherProtocolsGetTheExtremesOfTtlAndLengthOnly() {
        byte[] distant = ipv6(1, 2, 17, udp(7, 7, TEN));
        byte[] near = ipv6(1, 2, 17, udp(7, 7));
        distant[7] = 3;
        near[7] = (byte) 255;
        Rig.Row row = Rig.biflow(Tcp::new).send(distant, near).row();
        assertThat(row.fields())
                .containsEntry("minimumTTL", "3")
                .containsEntry("maximumTTL", "255")
                .containsEntry("minimumIpTotalLength", "48")
                .containsEntry("maximumIpTotalLength", "58")
                .doesNotContainKeys("initialTCPFlags", "reverseMinimumTTL");
    }

    @Test
    void retransmissionsThatBackOffPastTheIdleTimeoutAreAllCounted() {
        for (Rig rig : List.of(new Rig(Tcp::new), Rig.biflow(Tcp::new))) {
            handshake(rig);
            for (long second = 1; second <= 128; second *= 2) {
                rig.at(second * 1_000_000).send(toServer(101, ACK, TEN));
            }

            assertThat(rig.rows())
                    .filteredOn(row -> row.number("sourceTransportPort") == 40000)
                    .map(row -> row.number(RETRANSMITTED))
                    .containsExactly(4L, 1L, 1L, 1L);
        }
    }

    @Test
    void retransmissionsAreStillCountedOnceTheirSenderHasClosed() {
        for (Rig rig : List.of(new Rig(Tcp::new), Rig.biflow(Tcp::new))) {
            handshake(rig);
            for (long second = 1; second <= 128; second *= 2) {
                rig.at(second * 1_000_000).send(toServer(101, FIN | ACK, TEN));
            }

            assertThat(rig.total(RETRANSMITTED)).isEqualTo(7);
        }
    }
}
