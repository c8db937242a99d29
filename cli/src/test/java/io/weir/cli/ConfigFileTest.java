package io.weir.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.weir.cli.call.Arguments;
import io.weir.cli.call.Call;
import io.weir.cli.call.Syntax;
import io.weir.cli.call.WrongCall;
import io.weir.cli.console.StandardOutput;
import io.weir.cli.console.Stop;
import io.weir.cli.meter.SynthCommand;
import io.weir.testing.Weir;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConfigFileTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void isReadAsWindowsSavesIt(String charset) throws IOException {
        String toml = "\ufeff# Zürich\r\ndomain = 42\r\njson = true\r\npackets = 1_0\r\nwith = [\"egress\"]\r\n";
        Path file = Files.writeString(folder.resolve("weir.toml"), toml, Charset.forName(charset));
        assertThat(Weir.run("synth", "--config", file).succeeded().out()).contains("\"@domain\":42", "egressInterface");
    }

    @Test
    void theCommandLineWinsOverValuesListsAndFlags() throws IOException {
        String toml = "packets = 10\ndomain = 42\nbiflow = true\nwith = \"egress\"\ninterface = \"for probe only\"\n";
        Path file = Files.writeString(folder.resolve("weir.toml"), toml);
        String printed = Weir.run(
                        "synth", "--domain=7", "--config", file, "--biflow=false", "--with", "volume", "--json")
                .succeeded()
                .out();
        assertThat(printed)
                .contains("\"@domain\":7", "subTemplateList")
                .doesNotContain("\"@domain\":42", "reverse", "egressInterface");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            idle_timeout = "1s"       | 3 | did you mean 'idle-timeout'?
            idle-timeout = 15         | 3 | idle-timeout must be a duration with a unit
            idle-timeout = 15s        | 3 | with text in quotes
            biflow = "yes"            | 3 | true or false
            domain = [1, 2]           | 3 | one value
            domain = true             | 3 | a number or text
            with = [~"tcp",~"egres"]  | 5 | did you mean 'egress'?
            [probe]~domain = 1        | 3 | remove [probe]
            config = "other.toml"     | 3 | unknown key
            """)
    void aMistakeIsReportedWithFileAndLine(String lines, int line, String remedy) throws IOException {
        Path file = Files.writeString(folder.resolve("weir.toml"), "# Comment\n\n" + lines.replace('~', '\n'));
        Syntax syntax = new SynthCommand().syntax();
        Arguments arguments = Arguments.parse(syntax, "--config", file.toString());
        Stop stop = new Stop();
        assertThatThrownBy(() -> new SynthCommand()
                        .run(new Call(new Commands(), syntax, arguments, new StandardOutput(stop), stop)))
                .isInstanceOf(WrongCall.class)
                .hasMessageStartingWith(file + ":" + line + ": ")
                .hasMessageContaining(remedy);
    }
}
