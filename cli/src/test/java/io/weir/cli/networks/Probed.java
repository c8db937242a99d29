package io.weir.cli.networks;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.weir.testing.Program;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** The flow records that a command printed with {@code --json}. */
final class Probed {
    private Probed() {}

    static List<JsonNode> flows(Program.Result result) {
        try {
            return new ObjectMapper()
                            .readerFor(JsonNode.class)
                            .<JsonNode>readValues(result.succeeded().out())
                            .readAll()
                            .stream()
                            .filter(record -> record.has("packetDeltaCount"))
                            .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Some fields of each flow, with spaces between them. */
    static List<String> fields(List<JsonNode> flows, String... names) {
        return flows.stream()
                .map(flow -> Arrays.stream(names)
                        .map(name -> flow.at("/" + name))
                        .map(value -> value.isArray() ? value.toString() : value.asText("-"))
                        .collect(Collectors.joining(" ")))
                .toList();
    }
}
