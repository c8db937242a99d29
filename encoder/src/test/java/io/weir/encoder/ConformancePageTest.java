package io.weir.encoder;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ConformancePageTest {
    @Test
    void everyTestThatThePageNamesExists() throws IOException {
        List<String> tests = new ArrayList<>();
        for (String module : List.of("exporter-api", "encoder", "transport", "collector", "cli")) {
            try (Stream<Path> files = Files.walk(Needs.root().resolve(module + "/src/test/java"))) {
                for (Path file : files.filter(Files::isRegularFile).toList()) {
                    String type = file.getFileName().toString().replace(".java", ".");
                    find(" (\\w+)\\(", file).forEach(method -> tests.add(type + method));
                }
            }
        }

        List<String> named = find("`(\\w+Test\\.\\w+)`", Needs.root().resolve("docs/conformance.md"));
        assertThat(named).isNotEmpty().filteredOn(test -> !tests.contains(test)).isEmpty();
    }

    private static List<String> find(String pattern, Path file) throws IOException {
        return Pattern.compile(pattern)
                .matcher(Files.readString(file))
                .results()
                .map(match -> match.group(1))
                .toList();
    }
}
