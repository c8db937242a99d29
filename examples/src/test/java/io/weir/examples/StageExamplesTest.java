package io.weir.examples;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.api.DataRecord;
import io.weir.api.Exporter;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.Template;
import io.weir.collector.IpfixReader;
import io.weir.encoder.IpfixExporter;
import io.weir.testing.Trace;
import io.weir.transport.Transports;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StageExamplesTest {
    @TempDir
    Path folder;

    @Test
    void trafficPerNetworkGivesOneRecordForEachNetworkAndPort() throws IOException {
        Trace.write("few", 20_000, folder.resolve("in.pcap"));

        TrafficPerNetwork.main(new String[] {file("in.pcap"), file("out.ipfix")});

        // The trace's IPv4 servers lie in 198.18.0.0/15, and listen on two ports.
        assertThat(recordsWith(Iana.DESTINATION_IPV4_PREFIX))
                .extracting(record ->
                        record.address(0).getHostAddress() + "/" + record.unsigned(1) + " " + record.unsigned(2))
                .hasSizeGreaterThan(100)
                .doesNotHaveDuplicates()
                .allMatch(key -> key.matches("198\\.1[89]\\.\\d+\\.0/24 (5004|8443)"));
    }

    @Test
    void anonymizeFileReplacesAnAddressByItsPublishedPseudonym() throws IOException {
        Files.writeString(folder.resolve("key"), "32-char-str-for-AES-key-and-pad.");
        try (Exporter exporter = IpfixExporter.to(Transports.open(file("in.ipfix")))) {
            Template flow = Template.builder().field(Iana.SOURCE_IPV4_ADDRESS).build();
            exporter.newWriter().begin(flow).ipv4(0xc0000201).commit();
        }

        AnonymizeFile.main(new String[] {file("key"), file("in.ipfix"), file("out.ipfix")});

        assertThat(recordsWith(Iana.SOURCE_IPV4_ADDRESS))
                .extracting(record -> record.address(0).getHostAddress())
                .containsExactly("192.0.125.244");
    }

    private String file(String name) {
        return folder.resolve(name).toString();
    }

    private List<DataRecord> recordsWith(InformationElement element) throws IOException {
        List<DataRecord> records = new ArrayList<>();
        try (IpfixReader reader = IpfixReader.to(record -> record.indexOf(element) < 0 || records.add(record.copy()))) {
            reader.read(folder.resolve("out.ipfix"));
        }
        return records;
    }
}
