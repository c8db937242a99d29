package io.weir.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.testing.Needs;
import io.weir.testing.Program;
import io.weir.testing.Trace;
import io.weir.testing.Weir;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Captures as they reach the command: piped, packed, cut off, filtered or mistaken. */
class CaptureInputTest {
    @TempDir
    private Path folder;

    @Test
    void packedPcapngOnStandardInputCountsLikeTheFile() throws IOException {
        Path trace = folder.resolve("trace.pcap");
        Trace.Totals totals = Trace.write("mixed", 5000, trace);

        Program.Result result =
                Weir.shell("\"$1\" -F pcapng \"$2\" - | gzip | weir replay - --json", Needs.tool("editcap"), trace);

        assertThat(sum(result.succeeded(), "octetDeltaCount")).isEqualTo(totals.octets());
    }

    @Test
    void aCutOffCaptureIsNamedWithItsOffsetAndTheNextIsStillRead() throws IOException {
        Path cut = folder.resolve("cut.pcap");
        Path whole = folder.resolve("whole.pcap");
        Trace.write("mixed", 101, cut);
        Trace.Totals totals = Trace.write("mixed", 100, whole);
        Program.run("truncate", "--size=-1", cut).succeeded();

        Program.Result result = Weir.run("replay", cut, whole, "--json");

        assertThat(result.status()).isEqualTo(1);
        assertThat(result.err()).contains(cut + " is cut off at offset " + Files.size(whole) + ":");
        assertThat(sum(result, "octetDeltaCount")).isEqualTo(2 * totals.octets());
    }

    @Test
    void standardInputOfTheWrongKindSaysWhatItIs() {
        Program.Result result = Weir.shell("weir synth --packets 10 --to - 2>/dev/null | weir replay -");

        assertThat(result.status()).isEqualTo(1);
        assertThat(result.err().lines())
                .singleElement()
                .asString()
                .contains("standard input is an IPFIX file", "weir dump");
    }

    @Test
    void aFilterLetsThroughWhatTcpdumpDoes() {
        Path capture = Needs.root().resolve("src-test-pcaps/office.pcap");
        String expected = Program.run(Needs.tool("tcpdump"), "--count", "-r", capture, "udp port 53")
                .succeeded()
                .out();

        long packets = sum(
                Weir.run("replay", capture, "--json", "--filter", "udp port 53").succeeded(), "packetDeltaCount");

        assertThat(packets).isPositive();
        assertThat(expected).startsWith(packets + " packets");
    }

    private static long sum(Program.Result result, String element) {
        return Pattern.compile('"' + element + "\":(\\d+)")
                .matcher(result.out())
                .results()
                .mapToLong(match -> Long.parseLong(match.group(1)))
                .sum();
    }
}
