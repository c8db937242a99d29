package io.weir.cli.chain;

import io.weir.cli.chain.MoodyCollector.Mood;
import io.weir.collector.IpfixReader;
import io.weir.encoder.IpfixExporter;
import io.weir.transport.Transports;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.stream.Stream;

/** One end of a chain: files in a folder, or a collector with outages. */
final class Receiving implements AutoCloseable {
    private static final String TCP = "tcp://127.0.0.1:PORT?retry=50ms&timeout=1s";

    enum Kind {
        FILE("FOLDER/flows.ipfix"),
        GZIP_FILE("FOLDER/flows.ipfix.gz"),
        ROTATING_FILES("FOLDER/%s.ipfix?rotate=1s"),
        COLLECTOR(TCP),
        SPOOL(TCP + "&spool=FOLDER"),
        SMALL_SPOOL(TCP + "&spool=FOLDER&spool-size=1M");

        private final String destination;

        Kind(String destination) {
            this.destination = destination;
        }
    }

    private final MoodyCollector collector = new MoodyCollector(Mood.READING);
    private final Kind kind;
    private final Path folder;

    Receiving(Kind kind, Path folder) throws IOException {
        this.kind = kind;
        this.folder = folder;
    }

    Kind kind() {
        return kind;
    }

    boolean isFile() {
        return !kind.destination.startsWith(TCP);
    }

    String destination() {
        return kind.destination
                .replace("PORT", String.valueOf(collector.port()))
                .replace("FOLDER", folder.toString());
    }

    /** Only a spool promises that being turned away costs nothing. */
    void become(Mood mood) throws IOException {
        collector.become(mood == Mood.FULL && kind == Kind.COLLECTOR ? Mood.HUNG : mood);
    }

    /** Sends what is in the spool, as the next run would. */
    void emptySpool() throws IOException {
        IpfixExporter.to(Transports.open(destination().replace("timeout=1s", "timeout=60s")))
                .close();
    }

    /** The flows that have arrived, once the chain is closed. */
    BitSet arrived() throws IOException {
        Ports flows = new Ports();
        try (IpfixReader reader = IpfixReader.to(flows);
                Stream<Path> files = isFile() ? Files.list(folder) : Stream.empty()) {
            for (byte[] session : collector.sessions()) {
                if (session.length > 0) {
                    reader.read(session);
                }
            }
            for (Path file : files.toList()) {
                reader.read(file);
            }
        }
        return flows.eachOnce();
    }

    @Override
    public void close() throws IOException {
        collector.close();
    }
}
