package io.weir.cli;

import io.weir.testing.Needs;
import io.weir.testing.Program;
import io.weir.testing.Weir;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** {@code weir collect} on a TCP port of its own, and what tests ask about the files that it writes. */
final class Collecting implements AutoCloseable {
    private final Program program;

    Collecting(Object... options) {
        this(List.of(), options);
    }

    /** The prefix is a command that runs the rest, such as {@code env}. */
    Collecting(List<String> prefix, Object... options) {
        program = Program.start(prefix, Weir.command("collect", "tcp://127.0.0.1:0", options));
    }

    Program program() {
        return program;
    }

    /** Sends a file as one session. */
    void send(Path export) throws IOException {
        String ready = "listening on tcp://127.0.0.1:";
        int port =
                Delivery.numbers(program.awaitOutput(ready).err(), ready).get(0).intValue();
        try (Socket session = new Socket(InetAddress.getLoopbackAddress(), port)) {
            session.getOutputStream().write(Files.readAllBytes(export));
        }
    }

    /** Whether ipfixDump finds so many packets in a file, which may be incomplete or missing yet. */
    static boolean holds(Path file, long packets) {
        String dump = Program.run(Needs.tool("ipfixDump"), "--in", file).out();
        return Delivery.sum(Delivery.numbers(dump, " packetDeltaCount : ")) == packets;
    }

    /** The rotated files in a folder that have their final names, in order. */
    static List<Path> wholeFiles(Path series) throws IOException {
        try (var files = Files.list(series)) {
            return files.filter(file -> !file.toString().endsWith(".part"))
                    .sorted()
                    .toList();
        }
    }

    @Override
    public void close() {
        program.close();
    }
}
