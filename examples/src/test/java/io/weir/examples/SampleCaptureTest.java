package io.weir.examples;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.testing.Needs;
import io.weir.testing.Program;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class SampleCaptureTest {
    @Test
    void bothEndsOfALinkChooseTheSamePackets() {
        List<String> first = digests("delay-first.pcap");
        List<String> second = digests("delay-second.pcap");

        // The link lost about one packet in a hundred.
        assertThat(first).hasSizeGreaterThan(20);
        assertThat(first.stream().filter(second::contains).count()).isGreaterThan(first.size() * 9L / 10);
    }

    private static List<String> digests(String capture) {
        String records = Program.run(
                        Path.of(System.getProperty("java.home"), "bin", "java"),
                        List.of("-cp", System.getProperty("java.class.path"), SampleCapture.class.getName()),
                        Needs.root().resolve("src-test-pcaps").resolve(capture))
                .succeeded()
                .out();
        return Pattern.compile("\"digestHashValue\":(\\d+)")
                .matcher(records)
                .results()
                .map(digest -> digest.group(1))
                .toList();
    }
}
