package io.weir.acceptance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.SoftAssertions.assertSoftly;

import io.weir.testing.Needs;
import io.weir.testing.Program;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Runs the {@code console} blocks of a page, and compares what they print with what the page shows. */
final class Transcript {
    private static final List<String> TOOLS = List.of("ipfixDump", "tshark", "nfdump", "openssl", "tcpdump");

    private Transcript() {}

    static void assertAsShown(String page, Path folder) throws IOException {
        List<Step> steps = new ArrayList<>();
        Markdown.blocks(page, "console").forEach(block -> steps.addAll(steps(block)));
        assertSoftly(softly -> {
            for (Step step : steps) {
                TOOLS.stream().filter(step.command::contains).forEach(Needs::tool);
                String script = "exec 2>&1; PATH=$PWD:$PATH\n" + step.command;
                Program.Result result = Project.runIn(folder, "bash", "-c", script);
                boolean asShown = step.output.isEmpty() ? result.status() == 0 : matches(step.output, result.out());
                softly.assertThat(asShown)
                        .withFailMessage(
                                "%s: $ %s%n--- shows%n%s%n--- but ends with %d and prints%n%.3000s",
                                page, step.command, String.join("\n", step.output), result.status(), result.out())
                        .isTrue();
            }
        });
    }

    private record Step(String command, List<String> output) {}

    /** A command goes on after a line that ends in a backslash or a pipe, and through a here-document. */
    private static List<Step> steps(List<String> block) {
        List<Step> steps = new ArrayList<>();
        for (int i = 0; i < block.size(); i++) {
            String line = block.get(i);
            if (line.startsWith("$ ")) {
                StringBuilder command = new StringBuilder(line.substring(2));
                boolean document = line.matches(".*<< ?'?EOF.*");
                while (document ? !line.equals("EOF") : line.endsWith("\\") || line.endsWith("|")) {
                    line = block.get(++i);
                    command.append('\n').append(line);
                }
                steps.add(new Step(command.toString(), new ArrayList<>()));
            } else {
                assertThat(steps).as("a command before '%s'", line).isNotEmpty();
                steps.get(steps.size() - 1).output.add(line);
            }
        }
        return steps;
    }

    static boolean matches(List<String> shown, String printed) {
        StringBuilder pattern = new StringBuilder();
        for (String line : String.join("\n", shown).stripTrailing().lines().toList()) {
            pattern.append(
                    line.strip().equals("...")
                            ? ".*?"
                            : Arrays.stream(line.stripTrailing().split("\\.\\.\\.", -1))
                                    .map(Pattern::quote)
                                    .collect(Collectors.joining(".*?", "", "\\h*\n")));
        }
        return Pattern.compile(pattern.toString(), Pattern.DOTALL)
                .matcher(printed.replace("\r\n", "\n").stripTrailing() + "\n")
                .matches();
    }
}
