package io.weir.cli.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.weir.api.DataType;
import io.weir.api.Exporter;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.ListSemantic;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.encoder.IpfixExporter;
import io.weir.testing.Browser;
import io.weir.testing.Needs;
import io.weir.testing.Program;
import io.weir.testing.Weir;
import io.weir.transport.Transports;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
    private static final Path SAMPLES = Needs.root().resolve("src-test-pcaps");
    private static final String NAME = "</script><img src=x onerror=\"document.title='run'\"> {{script}} é";
    private static final long START = 1_700_000_000_000L;

    @TempDir
    Path folder;

    @Test
    void aMillionFlowsMakeASmallPageThatDrawsFiltersSortsAndKeepsTextAsText() throws IOException {
        Path page = folder.resolve("report.html");
        Program.run(Weir.commandWith(List.of("-Xmx128m"), "report", millionFlows(), "--html", page))
                .succeeded();

        JsonNode found = visit(page, """
                const row = (id) => texts(`#${id} tbody tr:first-child td`).join("|");
                const time = JSON.parse(document.getElementById("data").textContent).time;
                Object.assign(found, {
                  title: document.title, images: all("img").length, requests: performance.getEntriesByType("resource").length,
                  figures: texts("dd").join("|"), blue: pixels(all("canvas")[0], [0x15, 0x65, 0xc0]),
                  charted: time.series[0].reduce((a, b) => a + b),
                  server: row("servers"), media: row("media"), largest: row("sources"), shown: texts("#sources small")[0],
                });
                all("#sources th button")[0].click();
                found.byAddress = row("sources");
                const filter = document.getElementById("filter");
                filter.value = "0.15.66.60";
                filter.dispatchEvent(new Event("input"));
                found.filtered = texts("#sources td.key").join("|");
                """);

        assertThat(Files.size(page)).isLessThan(300_000);
        assertThat(found.get("title").asText()).isEqualTo("Traffic report");
        assertThat(found.get("images").asInt() + found.get("requests").asInt()).isZero();
        assertThat(found.get("figures").asText()).startsWith("500 GB|1,000,001|1,000,001|");
        assertThat(found.get("charted").asDouble()).isCloseTo(499_999_500_000.0, withinPercentage(0.001));
        assertThat(found.get("blue").asInt()).isGreaterThan(500);
        assertThat(found.get("server").asText()).startsWith(NAME + "|1|1|7|");
        assertThat(found.get("media").asText()).isEqualTo("0.0.0.1:–|233.252.0.1:–|5|0");
        assertThat(found.get("largest").asText()).startsWith("0.15.66.63|1|1|999,999|");
        assertThat(found.get("shown").asText()).isEqualTo("10 of 1,000,000; the page holds the 500 largest");
        assertThat(found.get("byAddress").asText()).startsWith("0.15.64.76|");
        assertThat(found.get("filtered").asText()).isEqualTo("0.15.66.60");
    }

    @Test
    void capturesShowTheirGroupsPortsAndServersAndSayThatOneWasCut() throws IOException {
        byte[] office = Files.readAllBytes(SAMPLES.resolve("office.pcap"));
        Path cut = Files.write(folder.resolve("cut.pcap"), Arrays.copyOf(office, office.length - 9));
        Path page = folder.resolve("report.html");

        Program.Result result = Weir.run(
                "report", SAMPLES.resolve("multicast-bridge.pcap"), cut, "--with", "egress,app", "--html", page);
        JsonNode found = visit(page, """
                found.group = texts("#groups tbody tr:first-child td").join("|");
                found.servers = texts("#servers td.key").join("|");
                found.warnings = texts(".warning").join("|");
                """);

        assertThat(result.status()).isEqualTo(1);
        assertThat(found.get("group").asText()).startsWith("233.252.0.1|192.0.2.1|4, 5, 6|1|40|8,000|");
        assertThat(found.get("servers").asText()).contains("mail.example.org", "intranet.example.org");
        assertThat(found.get("warnings").asText()).startsWith("The input was not read in full");
    }

    private JsonNode visit(Path page, String script) throws IOException {
        JsonNode found = new ObjectMapper().readTree(Browser.visit(Files.readString(page), script, folder));
        assertThat(found.get("error")).isNull();
        return found;
    }

    /** Source N sends N octets, and the flows come in no order of time. One more is a stream with a strange name. */
    private Path millionFlows() throws IOException {
        Template rtp = Template.builder()
                .field(InformationElement.builder(9, 1, "rtpLostPacketCount", DataType.UNSIGNED32)
                        .build())
                .build();
        Template flow = common().build();
        Template stream = common().field(Iana.HTTP_REQUEST_HOST)
                .field(Iana.SUB_TEMPLATE_LIST)
                .build();
        Path file = folder.resolve("million.ipfix");
        try (Exporter exporter = IpfixExporter.to(Transports.open(file.toString()))) {
            RecordWriter out = exporter.newWriter();
            for (int i = 0; i < 1_000_000; i++) {
                long start = START + (i % 2 == 0 ? 7L : -3L) * i;
                out.begin(flow)
                        .ipv4(i)
                        .ipv4(1)
                        .unsigned(6)
                        .epochMillis(start)
                        .epochMillis(start + i % 60_000)
                        .unsigned(1)
                        .unsigned(i)
                        .commit();
            }
            out.begin(stream)
                    .ipv4(1)
                    .ipv4(0xe9fc0001)
                    .unsigned(17)
                    .epochMillis(START)
                    .epochMillis(START)
                    .unsigned(1)
                    .unsigned(7)
                    .string(NAME)
                    .beginSubTemplateList(ListSemantic.ALL_OF, rtp)
                    .unsigned(2)
                    .unsigned(3)
                    .endList()
                    .commit();
        }
        return file;
    }

    private static Template.Builder common() {
        return Template.builder()
                .field(Iana.SOURCE_IPV4_ADDRESS)
                .field(Iana.DESTINATION_IPV4_ADDRESS)
                .field(Iana.PROTOCOL_IDENTIFIER)
                .field(Iana.FLOW_START_MILLISECONDS)
                .field(Iana.FLOW_END_MILLISECONDS)
                .field(Iana.PACKET_DELTA_COUNT)
                .field(Iana.OCTET_DELTA_COUNT);
    }
}
