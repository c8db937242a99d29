package io.weir.metering;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.api.DataRecord;
import io.weir.api.Iana;
import io.weir.metering.source.Captures;
import io.weir.testing.Needs;
import io.weir.testing.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** Other people's captures, against the figures that tshark gave for them. */
class PublicCapturesTest {
    /** tshark 4.0 reads no switch tags, and misses the 4 of 16 Arista frames that name R3 hardware. */
    static final List<String> BEYOND_TSHARK =
            List.of("link-dsa.pcap", "link-edsa.pcap", "link-broadcom.pcap", "arista-timestamp.pcap");

    private record Truth(Path file, long frames, long packets, long octets, long triples, long fiveTuples) {}

    private static Stream<Truth> manifest() throws IOException {
        return Stream.concat(manifest("captures", 62), manifest("more-captures", 9));
    }

    private static Stream<Truth> manifest(String name, int captures) throws IOException {
        Path folder = Needs.shared(name);
        List<String> rows = Files.readAllLines(folder.resolve("MANIFEST.tsv"));
        assertThat(rows).hasSizeGreaterThan(captures);
        return rows.stream()
                .skip(1)
                .map(row -> row.split("\t"))
                .filter(column -> !BEYOND_TSHARK.contains(column[0]))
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

    @ParameterizedTest
    @FieldSource("BEYOND_TSHARK")
    void whereTsharkFallsShortThePacketsAreThoseThatTcpdumpFinds(String name) throws IOException {
        Path file = Needs.shared("more-captures").resolve(name);
        List<Long> lengths = Pattern.compile("proto \\S+ \\(\\d+\\), length (\\d+)\\)")
                .matcher(Program.run(Needs.tool("tcpdump"), "-nvr", file).out())
                .results()
                .map(found -> Long.valueOf(found.group(1)))
                .toList();

        Metered metered = Metered.from(FlowMeter.builder(), Captures.of(file));

        assertThat(metered.sum(Iana.PACKET_DELTA_COUNT)).isPositive().isEqualTo(lengths.size());
        assertThat(metered.sum(Iana.OCTET_DELTA_COUNT))
                .isEqualTo(lengths.stream().mapToLong(n -> n).sum());
    }
}
