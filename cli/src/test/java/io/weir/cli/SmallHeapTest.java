package io.weir.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.testing.Needs;
import io.weir.testing.Program;
import io.weir.testing.Trace;
import io.weir.testing.Weir;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Past a limit the refusal is clear on a heap of 256 MB too. */
class SmallHeapTest {
    private static final Path CAPTURE = Needs.root().resolve("src-test-pcaps/office.pcap");

    @TempDir
    Path folder;

    @Test
    void moreFlowsThanTheHeapHoldsLeaveEarlyWithOneWarning() throws IOException {
        Path trace = folder.resolve("churn.pcap");
        Trace.write("churn", 2_000_000, trace);
        Program.Result result = run("replay", trace, "--max-flows", 500_000_000, "--to", "/dev/null", "--stats", "-")
                .succeeded();

        assertThat(result.err()).containsOnlyOnce("warning").contains("heap");
        assertThat(result.out())
                .contains("\"metered\":2000000,", "\"records\":2000000,\"notSentRecords\":0")
                .doesNotContain("\"earlyRecords\":0");
    }

    @Test
    void moreThreadsThanTheHeapHoldsTablesForLoseNothing() throws IOException {
        Path trace = folder.resolve("varied.pcap");
        Trace.write("varied", 100_000, trace);
        String six = "egress,delay,volume,tcp,tunnels,app";
        Program.Result result = run(
                        "replay",
                        trace,
                        "--threads",
                        64,
                        "--biflow",
                        "--with",
                        six,
                        "--to",
                        "/dev/null",
                        "--stats",
                        "-")
                .succeeded();

        assertThat(result.err()).containsOnlyOnce("warning").contains("of the 64 threads");
        assertThat(result.out()).contains("\"metered\":100000,", "\"earlyRecords\":0", "\"notSentRecords\":0");
    }

    @Test
    void aWideRuleLeavesEarlyBeforeItFillsTheHeap() throws IOException {
        Path trace = folder.resolve("churn.pcap");
        Trace.write("churn", 1_200_000, trace);
        Path rules = Files.writeString(folder.resolve("wide.toml"), """
                [[rule]]
                keep = ["sourceIPv4Address", "destinationIPv4Address", "sourceTransportPort",
                    "destinationTransportPort", "protocolIdentifier", "ipClassOfService"]
                aggregate = ["packetDeltaCount", "octetDeltaCount", "deltaFlowCount", "originalFlowsPresent",
                    "flowStartMilliseconds", "flowEndMilliseconds", "flowStartNanoseconds", "flowEndNanoseconds",
                    "flowEndReason"]
                """);
        Program.Result result = run("replay", trace, "--rules", rules, "--to", "/dev/null", "--stats", "-")
                .succeeded();

        assertThat(result.err()).contains("fill a quarter of the heap");
        // Each packet is a flow of its own, and those of IPv6 match no rule.
        Matcher counts =
                Pattern.compile("unmatchedFlows\":(\\d+).*sentRecords\":(\\d+)").matcher(result.out());
        assertThat(counts.find()).isTrue();
        assertThat(Long.parseLong(counts.group(1)) + Long.parseLong(counts.group(2)))
                .isEqualTo(1_200_000);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                // A pcap record of 2 GiB.
                "a1b2c3d4000200040000000000000000ffffffff00000001" + "00000000000000007ffffff07ffffff0",
                // A pcapng section, and a packet block of 2 GiB.
                "0a0d0d0a0000001c1a2b3c4d00010000ffffffffffffffff0000001c" + "000000067ffffff000000000"
            })
    void aHugePacketIsRefusedWithoutBeingRead(String header) throws IOException {
        assertRefused(1, "huge", run("replay", huge(HexFormat.of().parseHex(header))));
    }

    @ParameterizedTest
    @ValueSource(strings = {"--config", "--rules", "--anonymize"})
    void aHugeFileOfSettingsIsRefused(String option) throws IOException {
        assertRefused(1, "512 KiB", run("replay", CAPTURE, option, huge(new byte[0])));
    }

    @ParameterizedTest
    @ValueSource(strings = {"--config", "--rules"})
    void theDeepestAndTheLongestTomlAreRefused(String option) throws IOException {
        for (String toml : List.of("with = " + "[".repeat(100_000), "with = [" + "1,".repeat(260_000) + "]")) {
            Path file = Files.writeString(folder.resolve("odd.toml"), toml);
            assertRefused(2, "odd.toml", run("replay", CAPTURE, option, file));
        }
    }

    @Test
    void anEndlessSupplyOfTemplatesDoesNotFillTheHeap() throws IOException {
        int fields = 16_000;
        ByteBuffer file = ByteBuffer.allocate(1000 * (24 + 4 * fields));
        for (int domain = 0; file.hasRemaining(); domain++) {
            file.putShort((short) 10)
                    .putShort((short) (24 + 4 * fields))
                    .putLong(0)
                    .putInt(domain);
            file.putShort((short) 2).putShort((short) (8 + 4 * fields));
            file.putShort((short) 256).putShort((short) fields);
            for (int field = 0; field < fields; field++) {
                file.putShort((short) (1000 + field)).putShort((short) 1);
            }
        }
        Program.Result result = run("dump", Files.write(folder.resolve("templates"), file.array()));
        assertThat(result.err()).contains("template").doesNotContain("memory", "internal error");
    }

    private Path huge(byte[] start) throws IOException {
        Path file = Files.write(folder.resolve("huge"), start);
        try (RandomAccessFile sparse = new RandomAccessFile(file.toFile(), "rw")) {
            sparse.setLength(3L << 30);
        }
        return file;
    }

    private static Program.Result run(Object... words) {
        return Program.run(Weir.commandWith(List.of("-Xmx256m"), words));
    }

    private static void assertRefused(int status, String cause, Program.Result result) {
        assertThat(result.err()).contains(cause).doesNotContain("memory", "internal error", "\tat ");
        assertThat(result.status()).isEqualTo(status);
    }
}
