package io.weir.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** A child process whose output is kept. Closing it kills what is left of it. */
public final class Program implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofMinutes(5);

    private final List<String> command;
    private final Path out;
    private final Path err;
    private final Process process;

    /** How a program ended, and what it printed. */
    public record Result(int status, String out, String err) {
        /** Fails unless the exit status was 0. */
        public Result succeeded() {
            if (status != 0) {
                throw new AssertionError("exit status " + status + ": " + err + out);
            }
            return this;
        }
    }

    private Program(ProcessBuilder builder) throws IOException {
        command = builder.command();
        out = Files.createTempFile("weir", ".out");
        err = Files.createTempFile("weir", ".err");
        process =
                builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
    }

    public static Program start(ProcessBuilder builder) {
        try {
            return new Program(builder);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Starts a command. Lists and arrays among its words are spread. */
    public static Program start(Object... words) {
        return start(new ProcessBuilder(words(words)));
    }

    /** Runs a command to its end. */
    public static Result run(Object... words) {
        try (Program program = start(words)) {
            return program.await();
        }
    }

    public static List<String> words(Object... words) {
        List<String> flat = new ArrayList<>();
        for (Object word : words) {
            if (word instanceof List<?> list) {
                flat.addAll(words(list.toArray()));
            } else if (word instanceof Object[] array) {
                flat.addAll(words(Arrays.copyOf(array, array.length, Object[].class)));
            } else {
                flat.add(word.toString());
            }
        }
        return flat;
    }

    public Process process() {
        return process;
    }

    public String out() {
        return read(out);
    }

    public String err() {
        return read(err);
    }

    /** Waits until either output holds the text. */
    public Program awaitOutput(String text) {
        Await.until(command + " to print " + text, () -> !process.isAlive() || printed(text));
        if (!printed(text)) {
            throw new AssertionError(command + " ended without printing " + text + ": " + err() + out());
        }
        return this;
    }

    public Result await() {
        try {
            process.getOutputStream().close();
            if (!process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS)) {
                throw new AssertionError(command + " did not end: " + err());
            }
            return new Result(process.exitValue(), out(), err());
        } catch (IOException | InterruptedException e) {
            throw new AssertionError(e);
        }
    }

    /** Sends SIGTERM and waits for the end. */
    public Result terminate() {
        process.toHandle().destroy();
        return await();
    }

    @Override
    public void close() {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly().onExit().join();
        try {
            Files.deleteIfExists(out);
            Files.deleteIfExists(err);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private boolean printed(String text) {
        return err().contains(text) || out().contains(text);
    }

    private static String read(Path file) {
        try {
            return new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
