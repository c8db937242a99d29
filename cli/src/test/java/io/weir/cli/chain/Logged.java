package io.weir.cli.chain;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Keeps what the SDK logs to standard error. Tests that run side by side tell their lines apart by a port or a folder. */
final class Logged implements BeforeAllCallback, AfterAllCallback {
    private final ByteArrayOutputStream text = new ByteArrayOutputStream();
    private PrintStream original = System.err;

    List<String> about(Object subject) {
        return text.toString(StandardCharsets.UTF_8)
                .lines()
                .filter(line -> line.contains(subject.toString()))
                .toList();
    }

    @Override
    public void beforeAll(ExtensionContext context) {
        original = System.err;
        System.setErr(new PrintStream(text, true, StandardCharsets.UTF_8));
    }

    @Override
    public void afterAll(ExtensionContext context) {
        System.setErr(original);
    }
}
