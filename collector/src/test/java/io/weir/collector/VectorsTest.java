package io.weir.collector;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.weir.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Other people's octets, with the values and counts that came with them. */
class VectorsTest {
    @TestFactory
    Stream<DynamicTest> everyVectorIsReadToTheValuesOfItsAnnotatedHex() throws IOException {
        List<Path> vectors;
        try (Stream<Path> files = Files.list(Needs.shared("spec/vectors"))) {
            vectors = files.filter(file -> file.toString().endsWith(".ipfix"))
                    .sorted()
                    .toList();
        }
        assertThat(vectors).hasSizeGreaterThanOrEqualTo(32);
        return vectors.stream()
                .map(file -> DynamicTest.dynamicTest(file.getFileName().toString(), () -> check(file)));
    }

    @TestFactory
    Stream<DynamicTest> everyVendorsFileGivesTheCountsOfTheManifest() throws IOException {
        Path folder = Needs.shared("ipfix-samples");
        return Files.readAllLines(folder.resolve("MANIFEST.tsv")).stream()
                .skip(1)
                .map(line -> line.split("\t", -1))
                .map(row -> DynamicTest.dynamicTest(row[0], () -> {
                    Wire.Read read = Wire.read(IpfixReader.builder(), Files.readAllBytes(folder.resolve(row[0])));
                    assertThat(read.counters().messages()).isEqualTo(Long.parseLong(row[6]));
                    assertThat(read.counters().records()).isEqualTo(Long.parseLong(row[7]));
                    assertThat(read.records()).hasSize(Integer.parseInt(row[7]));
                    assertThat(read.counters().templates()).isEqualTo(Long.parseLong(row[8]));
                    assertThat(read.counters().damaged()).isZero();
                    assertThat(read.counters().setsWithoutTemplate()).isEqualTo(row[0].startsWith("citrix") ? 1 : 0);
                }));
    }

    private static void check(Path file) throws IOException {
        Wire.Read read = Wire.read(IpfixReader.builder(), Files.readAllBytes(file));
        List<String> facts = new ArrayList<>();
        read.records().forEach(record -> flatten(record, facts));
        List<String> annotated = annotations(Path.of(file.toString().replace(".ipfix", ".txt")));

        assertThat(read.problems()).isEmpty();
        assertThat(facts).hasSameSizeAs(annotated);
        for (int i = 0; i < facts.size(); i++) {
            assertThat(facts.get(i)).isEqualTo(asExpected(annotated.get(i), facts.get(i)));
        }
    }

    /** What the text says of each value, semantic and sub-template in the data sets, in wire order. */
    private static List<String> annotations(Path text) throws IOException {
        List<String> facts = new ArrayList<>();
        List<String> prefix = new ArrayList<>();
        boolean inData = false;
        boolean sharesPrefix = text.getFileName().toString().matches("(rich-template|rfc5473).*");
        for (String line : Files.readAllLines(text)) {
            String note =
                    line.contains(" | ") ? line.substring(line.indexOf('|') + 1).strip() : "";
            inData = note.matches(".*(SET:|MESSAGE).*") ? note.startsWith("DATA SET") : inData;
            String fact = note.replaceFirst("^semantic ", "semantic = ")
                    .replaceFirst("^block: template (\\d+).*", "template = $1")
                    .replaceFirst("= 0x\\w+ \\((\\d+)\\)", "= $1")
                    .replaceFirst(" \\(.*\\)$", "")
                    .replace("...", "2011-07-01T00:00:")
                    .replace("2040-01-01T00:00:00Z", "2040-01-01T00:00:00.000000000Z")
                    .replace("reverse f", "reverseF")
                    .replace("reverse o", "reverseO")
                    .replace("reverse p", "reverseP")
                    .replace("\"", "");
            if (sharesPrefix && fact.matches("sourceIPv4\\w+ = .*")) {
                prefix.add(fact);
            }
            if (inData && fact.contains(" = ")) {
                facts.add(fact);
                facts.addAll(fact.startsWith("packetDeltaCount") ? prefix : List.of());
            }
        }
        return facts;
    }

    /** The texts give numbers and names for what a reader knows only as octets. */
    private static String asExpected(String annotation, String fact) {
        if (!fact.matches("(32473/\\d+|applicationId) = \\p{XDigit}+")) {
            return annotation;
        }
        String[] sides = fact.split(" = ", -1);
        long value = Long.parseLong(annotation.substring(annotation.indexOf('=') + 2));
        return sides[0] + " = " + ("%0" + sides[1].length() + "x").formatted(value);
    }

    private static void flatten(JsonNode record, List<String> facts) {
        for (Map.Entry<String, JsonNode> field : record.properties()) {
            if (!field.getKey().startsWith("@")) {
                flatten(field.getKey().replaceFirst("#\\d+$", ""), field.getValue(), facts);
            }
        }
    }

    private static void flatten(String name, JsonNode value, List<String> facts) {
        if (value.isValueNode()) {
            facts.add(name + " = " + value.asText());
            return;
        }
        for (String key : List.of("semantic", "template")) {
            if (value.has(key)) {
                flatten(key, value.get(key), facts);
            }
        }
        value.path("values").forEach(item -> flatten(value.get("element").asText(), item, facts));
        value.path("records").forEach(item -> flatten(item, facts));
        value.path("blocks").forEach(block -> flatten("", block, facts));
    }
}
