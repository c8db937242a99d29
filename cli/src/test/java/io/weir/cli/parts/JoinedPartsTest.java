package io.weir.cli.parts;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.api.Exporter;
import io.weir.api.Iana;
import io.weir.api.ListSemantic;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.encoder.IpfixExporter;
import io.weir.testing.Needs;
import io.weir.testing.Program;
import io.weir.testing.Weir;
import io.weir.transport.Transports;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Questions get the same answers whether or not a flow's record was split. */
class JoinedPartsTest {
    private static final Template FLOW = Template.builder()
            .field(Iana.FLOW_ID)
            .field(Iana.PACKET_DELTA_COUNT)
            .field(Iana.OCTET_DELTA_COUNT)
            .field(Iana.BASIC_LIST)
            .field(Iana.BASIC_LIST.specifier().splittable())
            .build();
    private static final List<String> COLUMNS = List.of("--csv", "--fields", "packets,vlanId,egress");

    @TempDir
    Path folder;

    /** The last list is longer than any message. */
    @Test
    void aSplitFlowIsOneRowWithItsWholeListsForTheFilterAndTheSumsToo() throws IOException {
        Path file = folder.resolve("split.ipfix");
        export(file + "?max-message=484", 300, 2, 20_000);

        Program.Result rows = Weir.run("dump", file, COLUMNS, "--where", "egress = 290 and packets > 0");
        Program.Result sums = Weir.run("top", file, "--by", "egress", "--csv", "--where", "egress != 301");
        Program.Result records = Weir.run("dump", file, "--json", "--where", "egress != 290");

        assertThat(rows.out().lines()).containsExactly("packets,vlanId,egress", row(300), row(20_000));
        assertThat(sums.out().lines().skip(1)).containsExactly(ports(300) + ",1,300,30000", "1 2,1,2,200");
        assertThat(rows.err() + sums.err()).doesNotContain("split");
        assertThat(records.err()).contains("filtered by the first of them");
    }

    @Test
    void aListenerJoinsPartsThatComeSlowly() throws IOException {
        try (Program collect = Weir.start("collect", "udp://127.0.0.1:0", COLUMNS)) {
            String url = collect.awaitOutput("listening on").err().replaceFirst("(?s).*listening on (\\S+).*", "$1");
            export(url + "?max-message=484&rate=200", 5000);

            collect.awaitOutput(row(5000));
            assertThat(collect.terminate().out().lines()).hasSize(2);
        }
    }

    @Test
    void theTableOfASplitExportIsThatOfAWholeOne() {
        Path whole = folder.resolve("whole.ipfix");
        Path split = folder.resolve("split.ipfix");
        Path capture = Needs.root().resolve("src-test-pcaps/office.pcap");
        List<String> options = List.of("--biflow", "--with", "app,delay,sequence,volume,tcp");
        Weir.run("replay", capture, options, "--to", whole, "--to", split + "?max-message=484")
                .succeeded();

        assertThat(Weir.run("dump", split, "--table").out())
                .contains("series(")
                .isEqualTo(Weir.run("dump", whole, "--table").out());
    }

    @Test
    void aPartWithoutItsFirstIsPrintedWithAWarning() throws IOException {
        Path file = folder.resolve("orphan.ipfix");
        export(file.toString(), 0);

        Program.Result rows = Weir.run("dump", file, COLUMNS);

        assertThat(rows.out().lines()).endsWith("0,10 20,");
        assertThat(rows.err()).contains("cannot be joined");
    }

    /** A flow for each number, with so many packets and egress interfaces. */
    private static void export(String destination, int... sizes) throws IOException {
        try (Exporter exporter = IpfixExporter.to(Transports.open(destination))) {
            RecordWriter out = exporter.newWriter().domain(1);
            for (int size : sizes) {
                out.begin(FLOW).unsigned(size + 1).unsigned(size).unsigned(100L * size);
                out.beginBasicList(ListSemantic.ORDERED, Iana.VLAN_ID)
                        .unsigned(10)
                        .unsigned(20)
                        .endList();
                out.beginBasicList(ListSemantic.ALL_OF, Iana.EGRESS_INTERFACE);
                IntStream.rangeClosed(1, size).forEach(out::unsigned);
                out.endList().commit();
            }
        }
    }

    private static String row(int size) {
        return size + ",10 20," + ports(size);
    }

    private static String ports(int size) {
        return IntStream.rangeClosed(1, size).mapToObj(Integer::toString).collect(Collectors.joining(" "));
    }
}
