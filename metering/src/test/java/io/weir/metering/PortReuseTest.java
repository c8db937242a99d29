package io.weir.metering;

import static io.weir.metering.Frames.ACK;
import static io.weir.metering.Frames.SYN;
import static org.assertj.core.api.Assertions.assertThat;

import io.weir.api.Iana;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** When a SYN on the ports of an open connection starts a new one. */
class PortReuseTest {
    private final List<Frame> frames = new ArrayList<>();
    private long millis;

    private PortReuseTest client(int bits, int sequenceNumber) {
        return add(9, 2, "9c40 0050", bits, sequenceNumber);
    }

    private PortReuseTest server(int bits, int sequenceNumber) {
        return add(2, 9, "0050 9c40", bits, sequenceNumber);
    }

    private PortReuseTest add(int from, int to, String ports, int bits, int sequenceNumber) {
        String tcp = String.format("%s %08x 00000000 5%03x ffff 00000000", ports, sequenceNumber, bits);
        frames.add(Frames.frame(LinkType.ETHERNET, millis += 10, Frames.MACS + "0800" + Frames.ipv4(from, to, 6, tcp)));
        return this;
    }

    private PortReuseTest handshake(int client, int server) {
        return client(SYN, client).server(SYN | ACK, server).client(ACK, client + 1);
    }

    /** Each biflow as forward and reverse packets, which must be the same on the straight way and on the general one. */
    private List<String> biflows() {
        List<String> records = biflows(new Listed(frames));
        assertThat(biflows(new Listed(frames).inBatches())).isEqualTo(records);
        return records;
    }

    private static List<String> biflows(PacketSource source) {
        FlowMeter.Builder meter = FlowMeter.builder().biflow(true).idleTimeout(Duration.ofMinutes(2));
        return Metered.from(meter, source).flows().stream()
                .map(flow -> Metered.value(flow, Iana.PACKET_DELTA_COUNT) + "/"
                        + Metered.value(flow, Iana.PACKET_DELTA_COUNT.reverse()))
                .toList();
    }

    @Test
    void aNewSequenceNumberOpensAConnection() {
        handshake(100, 900).handshake(200, 800);

        assertThat(biflows()).containsExactly("2/1", "2/1");
        assertThat(Metered.from(FlowMeter.builder(), new Listed(frames)).each(Iana.FLOW_END_REASON))
                .containsExactly(3L, 3L, 4L, 4L);
    }

    @Test
    void aRepeatedOrLateSynOpensNone() {
        client(SYN, 100)
                .handshake(100, 900)
                .server(SYN | ACK, 900)
                .server(ACK, 901)
                .client(SYN, 100);

        assertThat(biflows()).containsExactly("4/3");
    }

    @Test
    void aSynThatItsDataOvertookOpensNoneEvenWhereNumbersWrap() {
        assertThat(client(ACK, 1400).server(ACK, 901).client(SYN, -2).biflows()).containsExactly("2/1");
    }

    @Test
    void aConnectionWhoseHandshakeWasMissedIsEndedToo() {
        assertThat(client(ACK, 5000).server(ACK, 901).handshake(7_000_000, 1).biflows())
                .containsExactly("1/1", "2/1");
    }

    @Test
    void soIsOneOfWhichOnlyTheServerWasHeard() {
        assertThat(server(ACK, 901).handshake(100, 5).biflows()).containsExactly("0/1", "2/1");
    }

    @Test
    void aServerMayAnswerARepeatedSynWithAnotherNumber() {
        assertThat(client(SYN, 100).server(SYN | ACK, 77).handshake(100, 900).biflows())
                .containsExactly("3/2");
    }

    @Test
    void theNumberOutlastsAnActiveTimeout() {
        handshake(100, 900);
        millis = 70_000;
        client(ACK, 101).client(SYN, 100).handshake(200, 800);

        assertThat(biflows()).containsExactly("2/1", "2/null", "2/1");
    }
}
