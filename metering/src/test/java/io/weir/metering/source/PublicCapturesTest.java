package io.weir.metering.source;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.testing.Needs;
import io.weir.testing.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Captures that other programs wrote, read by Weir and by tshark. */
class PublicCapturesTest {
    @TempDir
    private Path folder;

    @Test
    void pcapFramesHaveTheTimesAndLengthsThatTsharkFinds() throws IOException {
        List<Path> captures = captures(".*\\.pcap(\\.gz)?");
        Path joined = folder.resolve("joined"); // tshark is slow to start.
        Program.run(Needs.tool("mergecap"), "-a", "-I", "none", "-w", joined, captures)
                .succeeded();

        compare(read(captures), joined);
    }

    @Test
    void pcapngFramesHaveTheTimesLengthsAndInterfacesThatTsharkFinds() throws IOException {
        for (Path capture : captures(".*\\.pcapng")) {
            compare(read(List.of(capture)), capture);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"modpcap", "nokiapcap", "rh6_1pcap", "suse6_3pcap", "nsecpcap"})
    void everyKindOfPcapThatWiresharkWritesGivesTheSameFrames(String kind) throws IOException {
        Path original = Needs.root().resolve("src-test-pcaps/office.pcap");
        Path converted = folder.resolve(kind);
        Program.run(Needs.tool("editcap"), "-F", kind, original, converted).succeeded();

        assertThat(read(List.of(converted))).isNotEmpty().isEqualTo(read(List.of(original)));
    }

    private static void compare(List<Seen> frames, Path capture) {
        // Without the filter, tshark also numbers the blocks that hold no packet.
        String options = "--disable-protocol eth -Y frame.encap_type -T fields"
                + " -e frame.time_epoch -e frame.cap_len -e frame.len -e frame.interface_id";
        List<String> lines = Program.run(Needs.tool("tshark"), "-nr", capture, options.split(" "))
                .succeeded()
                .out()
                .lines()
                .toList();

        assertThat(frames.size()).as(capture.toString()).isEqualTo(lines.size());
        long nanos = 0;
        for (int i = 0; i < frames.size(); i++) {
            Seen seen = frames.get(i);
            String[] expected = lines.get(i).split("\t", -1);
            // A frame with no time, or with one that lies centuries ahead, keeps that of the frame before.
            if (expected[0].matches("\\d{1,10}\\.\\d{9}")) {
                nanos = Long.parseLong(expected[0].replace(".", ""));
            }
            String id = seen.interfaceIndex() == 0 ? expected[3] : Integer.toString(seen.interfaceIndex() - 1);
            assertThat(seen.timeNanos() + " " + seen.capturedLength() + " " + seen.wireLength() + " " + id)
                    .as("%s, frame %d", capture, i + 1)
                    .isEqualTo(nanos + " " + expected[1] + " " + expected[2] + " " + expected[3]);
        }
    }

    private static List<Path> captures(String pattern) throws IOException {
        try (Stream<Path> files = Files.list(Needs.shared("captures"))) {
            List<Path> found = files.filter(file -> file.toString().matches(pattern))
                    .sorted()
                    .toList();
            assertThat(found).isNotEmpty();
            return found;
        }
    }

    private static List<Seen> read(List<Path> captures) throws IOException {
        return new Recorder().drain(Captures.of(captures)).frames;
    }
}
