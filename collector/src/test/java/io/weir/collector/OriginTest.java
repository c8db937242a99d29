package io.weir.collector;

import static io.weir.collector.Wire.PORT_TEMPLATE;
import static io.weir.collector.Wire.bytes;
import static io.weir.collector.Wire.message;
import static io.weir.collector.Wire.set;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

/** A forwarded record keeps the meaning that its session gave it. */
class OriginTest {
    private static byte[] sampling(int rate) {
        return bytes(message(
                0,
                set(3, "0101 0002 0001 0095 0004 0022 0004"),
                set(257, "00000001 %08x".formatted(rate)),
                PORT_TEMPLATE,
                set(256, "00000007")));
    }

    private static Wire.Read forward(byte[]... sessions) {
        return Wire.read(IpfixReader.builder().forwarding(true), sessions);
    }

    private static List<Long> domainsOfFlows(Wire.Read read) {
        return read.records().stream()
                .filter(record -> !record.has("@scope"))
                .map(record -> record.get("@domain").asLong())
                .toList();
    }

    @Test
    void anotherExporterGetsAFreeDomainAndOneThatReturnsItsOwn() {
        Wire.Read read = forward(sampling(10), sampling(1000), sampling(10), sampling(1000));

        assertThat(domainsOfFlows(read)).containsExactly(1L, 1_000_000_001L, 1L, 1_000_000_001L);
        assertThat(read.text())
                .containsOnlyOnce("\"observationDomainId\":1000000001,\"originalObservationDomainId\":1}")
                .contains("\"observationDomainId\":1000000001,\"samplingInterval\":1000}");
    }

    @Test
    void anExporterThatStatesNoRateInheritsNone() {
        assertThat(domainsOfFlows(forward(sampling(10), bytes(message(0, PORT_TEMPLATE, set(256, "00000007"))))))
                .containsExactly(1L, 1_000_000_001L);
    }

    @Test
    void timesBeforeTheExportBecomeAbsolute() {
        String message = "000a 002c 5f5e1000 00000000 00000000"
                + set(2, "0100 0002 009e 0004 009f 0004")
                + set(256, "001e8480 000f4240");

        assertThat(forward(bytes(message)).flows())
                .containsExactly("{'flowStartMicroseconds':'2020-09-13T12:26:38.000000Z',"
                        + "'flowEndMicroseconds':'2020-09-13T12:26:39.000000Z'}");
    }
}
