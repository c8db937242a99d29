package io.weir.examples;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.testing.Needs;
import io.weir.testing.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReadingExamplesTest {
    private static final Path CAPTURES = Needs.root().resolve("src-test-pcaps");

    @Test
    void topTalkersAddsUpEachHostsRecords(@TempDir Path folder) throws IOException {
        String template = "00020010" + "01000002" + "00080004" + "00010001";
        String records = "01000013" + "c000020105" + "c000020207" + "c000020104";
        Path file = Files.write(
                folder.resolve("flows.ipfix"),
                HexFormat.of().parseHex("000a0033000000000000000000000001" + template + records));

        assertThat(Program.run(java(TopTalkers.class), file).succeeded().out()).isEqualTo("192.0.2.1 9\n192.0.2.2 7\n");
    }

    @Test
    void listenPrintsWhatAReplaySends() throws IOException {
        try (Program listen = Program.start(java(Listen.class), "tcp://127.0.0.1:0")) {
            String url = listen.awaitOutput("\n").err().strip().substring("listening on ".length());

            ReplayCapture.main(
                    new String[] {CAPTURES.resolve("delay-first.pcap").toString(), url});

            assertThat(listen.awaitOutput("2001:db8:1::2").out()).contains("\"packetDeltaCount\":");
        }
    }

    @Test
    void matchDelayFindsTheTwentyMillisecondsOfTheRecordedLink() {
        Program.Result result = Program.run(
                java(MatchDelay.class), CAPTURES.resolve("delay-first.pcap"), CAPTURES.resolve("delay-second.pcap"));

        assertThat(result.succeeded().out()).matches("20\\d{3} us, \\d\\d lost\n");
    }

    private static List<String> java(Class<?> example) {
        Path java = Path.of(System.getProperty("java.home"), "bin", "java");
        return Program.words(java, "-cp", System.getProperty("java.class.path"), example.getName());
    }
}
