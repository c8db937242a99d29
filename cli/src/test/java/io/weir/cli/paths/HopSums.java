package io.weir.cli.paths;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Reads what {@code weir paths --json} printed. */
final class HopSums {
    private static final ObjectMapper JSON = new ObjectMapper();

    private HopSums() {}

    static JsonNode parse(String text) {
        try {
            return JSON.readTree(text);
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Leaves out a last line that is still being written. */
    static List<JsonNode> lines(String out) {
        return out.substring(0, out.lastIndexOf('\n') + 1)
                .lines()
                .map(HopSums::parse)
                .toList();
    }

    static String hop(JsonNode line) {
        return line.get("from").asText() + ">" + line.get("to").asText();
    }

    static long sum(String out, String hop, String key) {
        return lines(out).stream()
                .filter(line -> hop(line).equals(hop))
                .mapToLong(line -> line.get(key).asLong())
                .sum();
    }

    /** In the form of {@link io.weir.testing.Journeys#truth}. */
    static Map<String, List<Long>> of(String out) {
        Map<String, List<Long>> sums = new TreeMap<>();
        for (JsonNode line : lines(out)) {
            List<Long> figures = List.of(
                    line.get("matched").asLong(),
                    line.get("lost").asLong(),
                    line.get("minMicros").asLong(Long.MAX_VALUE),
                    line.get("maxMicros").asLong(Long.MIN_VALUE));
            sums.merge(
                    hop(line),
                    figures,
                    (a, b) -> List.of(
                            a.get(0) + b.get(0),
                            a.get(1) + b.get(1),
                            Math.min(a.get(2), b.get(2)),
                            Math.max(a.get(3), b.get(3))));
        }
        return sums;
    }
}
