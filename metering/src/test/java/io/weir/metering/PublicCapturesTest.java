package io.weir.metering;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.api.DataRecord;
import io.weir.api.Iana;
import io.weir.metering.source.Captures;
import io.weir.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Other people's captures, against the figures that tshark gave for them. */
class PublicCapturesTest {
    private record Truth(Path file, long frames, long packets, long octets, long triples, long fiveTuples) {}

    private static Stream<Truth> manifest() throws IOException {
        Path folder = Needs.shared("captures");
        List<String> rows = Files.readAllLines(folder.resolve("MANIFEST.tsv"));
        assertThat(rows).hasSizeGreaterThan(62);
        return rows.stream()
                .skip(1)
                .map(row -> row.split("\t"))
                .map(column -> new Truth(
                        folder.resolve(column[0]),
                        Long.parseLong(column[5]),
                        Long.parseLong(column[6]),
                        Long.parseLong(column[7]),
                        Long.parseLong(column[8]),
                        Long.parseLong(column[9])));
    }

    @TestFactory
    Stream<DynamicTest> packetsOctetsAndKeysAreThoseOfTheManifest() throws IOException {
        return manifest()
                .map(truth -> DynamicTest.dynamicTest(truth.file.toString(), () -> {
                    Metered metered = Metered.from(FlowMeter.builder(), Captures.of(truth.file));
                    Set<List<?>> triples = new HashSet<>();
                    Set<List<?>> fiveTuples = new HashSet<>();
                    for (DataRecord flow : metered.flows()) {
                        long protocol = Metered.value(flow, Iana.PROTOCOL_IDENTIFIER);
                        long source = Metered.value(flow, Iana.SOURCE_TRANSPORT_PORT);
                        long destination = Metered.value(flow, Iana.DESTINATION_TRANSPORT_PORT);
                        triples.add(List.of(Metered.addresses(flow), protocol));
                        if ((protocol == 6 || protocol == 17) && (source != 0 || destination != 0)) {
                            fiveTuples.add(List.of(Metered.addresses(flow), protocol, source, destination));
                        }
                    }
                    assertThat(new Truth(
                                    truth.file,
                                    metered.counters().frames(),
                                    metered.sum(Iana.PACKET_DELTA_COUNT),
                                    metered.sum(Iana.OCTET_DELTA_COUNT),
                                    triples.size(),
                                    fiveTuples.size()))
                            .isEqualTo(truth);
                    assertThat(metered.counters().metered()).isEqualTo(truth.packets);
                }));
    }

    @TestFactory
    Stream<DynamicTest> forwardAndReverseCountersAddUpToTheManifest() throws IOException {
        return manifest()
                .map(truth -> DynamicTest.dynamicTest(truth.file.toString(), () -> {
                    Metered metered = Metered.from(FlowMeter.builder().biflow(true), Captures.of(truth.file));
                    assertThat(metered.sum(Iana.PACKET_DELTA_COUNT) + metered.sum(Iana.PACKET_DELTA_COUNT.reverse()))
                            .isEqualTo(truth.packets);
                    assertThat(metered.sum(Iana.OCTET_DELTA_COUNT) + metered.sum(Iana.OCTET_DELTA_COUNT.reverse()))
                            .isEqualTo(truth.octets);
                }));
    }
}
