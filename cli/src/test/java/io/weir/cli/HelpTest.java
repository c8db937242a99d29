package io.weir.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.cli.call.Arguments;
import io.weir.cli.call.Option;
import io.weir.cli.call.Syntax;
import io.weir.cli.help.Help;
import io.weir.testing.Needs;
import io.weir.testing.Program;
import io.weir.testing.Weir;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class HelpTest {
    @Test
    void everyCommandHasExamplesThatParse() {
        for (Syntax command : new Commands().all()) {
            assertThat(command.examples).as(command.name).isNotEmpty();
            for (Syntax.Example example : command.examples) {
                assertThat(Help.of(command)).contains(example.line());
                String call = example.line().replaceFirst("^.*?weir " + command.name + "([^|>)]*).*", "$1");
                String[] words = Arrays.stream(call.split(" (?=([^']*'[^']*')*[^']*$)", -1))
                        .filter(word -> !word.isEmpty())
                        .toArray(String[]::new);
                assertThat(Arguments.parse(command, words).help()).isFalse();
            }
        }
    }

    @Test
    void aSynopsisMarksRepeatedOperandsOnce() {
        for (Syntax command : new Commands().all()) {
            assertThat(command.usage()).doesNotContain("....");
        }
    }

    @Test
    void theManualExplainsEveryOption() throws IOException {
        String manual = Files.readString(Needs.root().resolve("docs/commands.md"))
                + Files.readString(Needs.root().resolve("docs/questions.md"));
        for (Syntax command : new Commands().all()) {
            assertThat(manual).contains("`weir " + command.name);
            assertThat(command.options)
                    .extracting(Option::name)
                    .filteredOn(name -> !manual.contains(name + " ") && !manual.contains(name + "`"))
                    .as("options of %s that the manual lacks", command.name)
                    .isEmpty();
        }
    }

    @Test
    void helpThatIsAskedForIsDataButAMissingCommandIsAWrongCall() {
        Program.Result asked = Weir.run("--help").succeeded();
        assertThat(asked.out()).contains(new Commands().names());
        assertThat(Weir.run()).isEqualTo(new Program.Result(2, "", asked.out()));
    }

    @Test
    void bashCompletesCommandsOptionsAndValues() {
        String script = """
                source <(weir completion)
                offer() { COMP_WORDS=(weir "$@"); COMP_CWORD=$#; _weir; echo "${COMPREPLY[*]}"; }
                offer repl; offer replay --idle; offer synth --scenario m; offer replay fil
                """;
        assertThat(Weir.shell(script).succeeded().out()).isEqualTo("replay\n--idle-timeout\nmixed multicast\n\n");
    }

    @Test
    void elementsAreFoundByNumberNameAndPartOfAName() {
        assertThat(Weir.run("elements", "291", "29305/1", "vlanId", "ICMPTYPECODE")
                        .out())
                .containsPattern("291 +basicList +basicList +list")
                .containsPattern("29305/1 +reverseOctetDeltaCount +unsigned64")
                .containsPattern("58 +vlanId")
                .contains("icmpTypeCodeIPv4", "icmpTypeCodeIPv6")
                .hasLineCount(6);
        assertThat(Weir.run("elements", "octetDeltaCuont").err()).contains("did you mean 'octetDeltaCount'?");
    }
}
