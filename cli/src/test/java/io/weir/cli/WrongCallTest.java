package io.weir.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.testing.Needs;
import io.weir.testing.Program;
import io.weir.testing.Weir;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WrongCallTest {
    private static final Path CAPTURE = Needs.root().resolve("src-test-pcaps/office.pcap");

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            repaly                      | did you mean 'replay'?
            pom.xml                     | put 'replay' before a capture
            replay                      | needs CAPTURE...
            probe                       | -i
            synth stray                 | unexpected 'stray'
            synth --idle-timeot=1s      | did you mean '--idle-timeout'?
            synth --idle-timeout 15     | --idle-timeout must be a duration with a unit
            synth --active-timeout 0    | --active-timeout
            synth --domain 4294967296   | from 0 to 4294967295
            synth --max-flows 0         | --max-flows
            synth --with tcp,dealy      | did you mean 'delay'?
            synth --app-messages 5      | --with app
            synth --scenario mixd       | did you mean 'mixed'?
            synth --select count:2/1    | --select
            synth --to udp://h?rte=5    | did you mean 'rate'?
            synth --to kafka://127.0.0.1:1/t?acks=7 | configuration acks
            synth --metrics http        | --metrics
            synth --json                | weir dump
            synth --domain              | --domain needs a value
            """)
    void aWrongCallNamesItsMistakeAndCreatesNothing(String words, String message) throws IOException {
        Path kept = Files.writeString(folder.resolve("kept"), "precious");
        Program.Result result = Weir.run(words.split(" ", -1), "--to", kept, "--stats", folder.resolve("stats"));

        assertThat(result.status()).isEqualTo(2);
        assertThat(result.out()).isEmpty();
        assertThat(result.err()).startsWith("weir: ").contains(message).hasLineCount(1);
        assertThat(folder.toFile().list()).containsExactly("kept");
        assertThat(kept).hasContent("precious");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "replay in --to in",
                "replay in --to 'file:./in?profile=flat'",
                "replay in --to soft",
                "replay hard --stats in",
                "replay - --to in <in",
                "replay in >>in"
            })
    void anOutputThatIsAnInputIsRefusedUnderAnyName(String words) throws IOException {
        Path input = Files.copy(CAPTURE, folder.resolve("in"));
        Files.createSymbolicLink(folder.resolve("soft"), input);
        Files.createLink(folder.resolve("hard"), input);
        Program.Result result = Weir.shell("cd \"$1\"; weir " + words, folder);

        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains("also an input");
        assertThat(input).hasSameBinaryContentAs(CAPTURE);
    }

    @Test
    void twoOutputsCannotShareAFile() {
        Program.Result result = Weir.run("synth", "--to", folder.resolve("out"), "--stats", folder.resolve("./out"));
        assertThat(result.status()).isEqualTo(2);
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void ipfixUnderATextFilesNameGetsAWarning() {
        assertThat(Weir.run("synth", "--packets", 1, "--to", folder.resolve("flows.json"))
                        .succeeded()
                        .err())
                .contains("binary IPFIX", "--json");
    }

    @Test
    void controlCharactersInAMistakeAreEscaped() {
        assertThat(Weir.run("synth", "--with", "\033[2J").err()).contains("\\x1b[2J");
    }
}
