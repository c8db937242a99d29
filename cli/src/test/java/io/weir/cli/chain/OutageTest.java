package io.weir.cli.chain;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.api.ExportCounters.PerDestination;
import io.weir.collector.IpfixListener;
import io.weir.collector.IpfixReader;
import io.weir.encoder.IpfixExporter;
import io.weir.testing.Await;
import io.weir.transport.Transports;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** What an outage may cost an export that has a spool. */
class OutageTest {
    /** Two megabytes, which is several times what the socket buffers hold. */
    private static final int RECORDS = 100_000;

    /** Weir's send buffer, the test's receive buffer and one more message, in records of 20 octets. */
    private static final int BUFFERED = ((512 + 128 + 64) << 10) / 20;

    @RegisterExtension
    static final Logged LOGGED = new Logged();

    @TempDir
    Path folder;

    private final Numbered received = new Numbered();

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void aCollectorWithNoRoomForASessionCostsNothing() throws Exception {
        try (Listening full =
                new Listening(IpfixListener.builder().maxSessions(1).open("tcp://127.0.0.1:0"), received)) {
            IpfixExporter other = IpfixExporter.to(Transports.open("tcp://127.0.0.1:" + full.port()));
            Numbered.write(other, RECORDS, RECORDS + 1);
            Await.until("the other exporter's session", () -> received.count() == 1);
            try (IpfixExporter exporter = export(full.port(), "")) {
                try (other) {
                    Await.until("a warning", () -> !log(full.port()).isEmpty());
                    Thread.sleep(500); // For more attempts to fail.
                    assertAllIsKept(exporter);
                    assertThat(log(full.port())).singleElement().asString().contains("hung up");
                }
                Await.until("all records", () -> received.count() > RECORDS);
            }
            assertThat(log(full.port())).hasSize(2).last().asString().contains("sending again");
        }
        assertThat(received.sorted()).isEqualTo(Numbered.range(0, RECORDS + 1));
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void aTlsPortCostsNothing() throws Exception {
        Certificate certificate = Certificate.make(folder, "127.0.0.1");
        String url = "tls://127.0.0.1:0?cert=" + certificate.file() + "&key=" + certificate.key();
        Listening tls = new Listening(IpfixListener.open(url), received);
        try (IpfixExporter exporter = export(tls.port(), "")) {
            int port = tls.port();
            try (tls) {
                Await.until("a warning", () -> !log(port).isEmpty());
                Thread.sleep(500); // For more attempts to fail.
                assertAllIsKept(exporter);
                assertThat(log(port)).hasSize(1);
            }
            collectAll(port);
        }
        assertThat(received.sorted()).isEqualTo(Numbered.range(0, RECORDS));
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void aHungCollectorHoldsOneBufferAndLosesNothingIfItReadsOn() throws Exception {
        try (ServerSocket server = bind(new ServerSocket());
                IpfixExporter exporter = export(server.getLocalPort(), "&timeout=500ms")) {
            int port = server.getLocalPort();
            try (Socket stuck = server.accept()) {
                Await.until("the stall", () -> !log(port).isEmpty());
                long sent = counters(exporter).sentRecords();
                for (int attempt = 0; attempt < 3; attempt++) {
                    Socket later = server.accept();
                    Thread.sleep(1100); // Longer than Weir waits for a sign of life.
                    assertThat(later.getInputStream().available()).isZero();
                    assertThat(counters(exporter).connected()).isFalse();
                    later.setSoLinger(true, 0);
                    later.close();
                }
                assertThat(counters(exporter).sentRecords()).isEqualTo(sent).isBetween(1L, (long) BUFFERED);
                assertThat(log(port)).singleElement().asString().contains("stopped reading");
                server.close();
                readToTheEnd(stuck);
            }
            collectAll(port);
        }
        assertThat(received.sorted()).isEqualTo(Numbered.range(0, RECORDS));
    }

    /** As a proxy does that waits for a server which is down. */
    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void aCollectorThatHoldsEachSessionAndThenDropsItCostsOneBuffer() throws Exception {
        long lost;
        try (ServerSocket server = bind(new ServerSocket());
                IpfixExporter exporter = export(server.getLocalPort(), "")) {
            for (int attempt = 0; attempt < 3; attempt++) {
                try (Socket peer = server.accept()) {
                    Await.until("the first buffer", () -> counters(exporter).sentRecords() > 0);
                    Thread.sleep(attempt == 0 ? 500 : 1500);
                    peer.setSoLinger(true, 0);
                }
            }
            lost = counters(exporter).sentRecords();
            assertThat(lost).isLessThan(BUFFERED);
            int port = server.getLocalPort();
            server.close();
            try (Listening collector = Listening.tcp(port, received)) {
                Await.until("the rest at " + collector.port(), () -> received.count() >= RECORDS - lost);
            }
        }
        assertThat(received.sorted()).isEqualTo(Numbered.range(lost, RECORDS));
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void aSpoolWhoseFolderIsDeletedGoesOnAndCountsWhatItLost() throws Exception {
        int port;
        try (ServerSocket free = bind(new ServerSocket())) {
            port = free.getLocalPort();
        }
        long lost;
        try (IpfixExporter exporter = export(port, "&spool-size=8M")) {
            assertThat(exporter.confirm().toCompletableFuture().get()).isTrue();
            for (Path file : spoolFiles()) {
                Files.delete(file);
            }
            Files.delete(folder.resolve("spool"));
            Numbered.write(exporter, RECORDS, 2 * RECORDS);
            try (Listening collector = Listening.tcp(port, received)) {
                Await.until("an empty spool", () -> counters(exporter).queuedRecords() == 0);
                lost = counters(exporter).notSentRecords();
                Await.until("the rest at " + collector.port(), () -> received.count() >= 2 * RECORDS - lost);
            }
        }
        assertThat(lost).isBetween(1L, (long) RECORDS);
        assertThat(received.sorted()).hasSize((int) (2 * RECORDS - lost)).doesNotHaveDuplicates();
        assertThat(received.sorted().subList((int) (RECORDS - lost), received.count()))
                .isEqualTo(Numbered.range(RECORDS, 2 * RECORDS));
        assertThat(LOGGED.about(folder)).singleElement().asString().contains("lost " + lost + " records");
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void onlyItsOwnerCanReadASpool() throws Exception {
        try (Listening collector = Listening.tcp(0, received);
                IpfixExporter exporter = export(collector.port(), "")) {
            assertThat(exporter.confirm().toCompletableFuture().get()).isTrue();
            Await.until("all records", () -> received.count() == RECORDS);
            assertThat(permissions(folder.resolve("spool"))).isEqualTo("rwx------");
            assertThat(spoolFiles()).hasSizeGreaterThan(1);
            for (Path file : spoolFiles()) {
                assertThat(permissions(file)).isEqualTo("rw-------");
            }
        }
    }

    private IpfixExporter export(int port, String settings) throws IOException {
        IpfixExporter exporter = IpfixExporter.to(
                Transports.open("tcp://127.0.0.1:" + port + "?retry=50ms&spool=" + folder.resolve("spool") + settings));
        exporter.realTime();
        Numbered.write(exporter, 0, RECORDS);
        return exporter;
    }

    private static ServerSocket bind(ServerSocket server) throws IOException {
        server.setReceiveBufferSize(64 << 10);
        server.setSoTimeout(90_000);
        server.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
        return server;
    }

    private void collectAll(int port) {
        try (Listening collector = Listening.tcp(port, received)) {
            Await.until("all records at " + collector.port(), () -> received.count() >= RECORDS);
        }
    }

    private void readToTheEnd(Socket peer) throws IOException {
        byte[] octets = MoodyCollector.wholeMessages(peer.getInputStream().readAllBytes());
        try (IpfixReader reader = IpfixReader.to(received)) {
            reader.read(octets);
        }
    }

    private static void assertAllIsKept(IpfixExporter exporter) {
        assertThat(counters(exporter))
                .extracting(PerDestination::connected, PerDestination::sentRecords, PerDestination::queuedRecords)
                .containsExactly(false, 0L, (long) RECORDS);
    }

    private static PerDestination counters(IpfixExporter exporter) {
        return exporter.counters().destinations().get(0);
    }

    private List<String> log(int port) {
        return LOGGED.about(" tcp://127.0.0.1:" + port + ": ");
    }

    private List<Path> spoolFiles() throws IOException {
        try (Stream<Path> files = Files.list(folder.resolve("spool"))) {
            return files.toList();
        }
    }

    private static String permissions(Path path) throws IOException {
        return PosixFilePermissions.toString(Files.getPosixFilePermissions(path));
    }
}
