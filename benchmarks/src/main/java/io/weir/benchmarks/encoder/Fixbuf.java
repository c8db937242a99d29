package io.weir.benchmarks.encoder;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;

/** Builds and runs the C program that drives libfixbuf. */
final class Fixbuf implements AutoCloseable {
    private final Path program;

    Fixbuf() throws IOException, InterruptedException {
        program = Files.createTempFile("weir-fixbuf", "");
        try (InputStream source = Objects.requireNonNull(Fixbuf.class.getResourceAsStream("fixbuf.c"))) {
            String build = "cc -O2 -x c - -o \"$0\" $(pkg-config --cflags --libs libfixbuf)";
            run(source.readAllBytes(), "sh", "-c", build, program.toString());
        } catch (IOException e) {
            close();
            throw new IOException("needs gcc, pkg-config and libfixbuf-dev: " + e.getMessage(), e);
        }
    }

    /** Writes records of the kind "flat" or "lists", and returns the nanoseconds that each took. */
    double write(String kind, int records, Path file) throws IOException, InterruptedException {
        return Double.parseDouble(run(new byte[0], program.toString(), kind, "" + records, file.toString()));
    }

    private static String run(byte[] input, String... command) throws IOException, InterruptedException {
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        process.getOutputStream().write(input);
        process.getOutputStream().close();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        if (process.waitFor() != 0) {
            throw new IOException(output.lines().findFirst().orElse("exit status " + process.exitValue()));
        }
        return output;
    }

    @Override
    public void close() throws IOException {
        Files.deleteIfExists(program);
    }
}
