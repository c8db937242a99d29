package io.weir.collector;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/** Messages spelt in hex after the RFCs' figures, so that no test of the reader rests on our encoder. */
final class Wire {
    static final ObjectMapper JSON = new ObjectMapper().enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION);

    /** Template 256: ingressInterface. */
    static final String PORT_TEMPLATE = set(2, "0100 0001 000a 0004");

    private Wire() {}

    /** What a reader made of some messages. */
    record Read(String text, List<ReadProblem> problems, ReadCounters counters) {
        List<JsonNode> records() {
            return text.lines().map(Wire::json).toList();
        }

        /** The lines without the keys that describe the record, and with single quotes. */
        List<String> lines() {
            return text.lines()
                    .map(line -> line.replaceFirst("\"@domain\":\\d+,\"@template\":\\d+,", "")
                            .replace('"', '\''))
                    .toList();
        }

        /** The same without options records. */
        List<String> flows() {
            return lines().stream().filter(line -> !line.contains("@scope")).toList();
        }

        List<ReadProblem.Kind> kinds() {
            return problems.stream().map(ReadProblem::kind).toList();
        }
    }

    static Read read(String... messages) {
        return read(IpfixReader.builder(), bytes(messages));
    }

    static Read read(IpfixReader.Builder builder, byte[]... sessions) {
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        List<ReadProblem> problems = new ArrayList<>();
        IpfixReader reader = builder.onProblem(problems::add).build(RecordPrinter.json(text));
        try (reader) {
            for (byte[] session : sessions) {
                reader.read(session);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return new Read(text.toString(StandardCharsets.UTF_8), problems, reader.counters());
    }

    static String message(long sequence, String... sets) {
        return messageIn(1, sequence, sets);
    }

    static String messageIn(long domain, long sequence, String... sets) {
        return "000a%04x00000000%08x%08x".formatted(16 + bytes(sets).length, sequence, domain) + String.join("", sets);
    }

    /** Also a block of a multi-list, which has the same header. */
    static String set(int id, String... content) {
        return "%04x%04x".formatted(id, 4 + bytes(content).length) + String.join("", content);
    }

    /** A value with its length in the three-octet form. */
    static String list(String... content) {
        return "ff%04x".formatted(bytes(content).length) + String.join("", content);
    }

    static String string(String text) {
        return list(HexFormat.of().formatHex(text.getBytes(StandardCharsets.UTF_8)));
    }

    static byte[] bytes(String... hex) {
        return HexFormat.of().parseHex(String.join("", hex).replace(" ", ""));
    }

    static JsonNode json(String text) {
        try {
            return JSON.readTree(text);
        } catch (IOException e) {
            throw new AssertionError("not JSON: " + text, e);
        }
    }
}
