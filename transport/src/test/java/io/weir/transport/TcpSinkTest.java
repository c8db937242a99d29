package io.weir.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.catchIOException;

import io.weir.api.MessageSink;
import io.weir.testing.Allocation;
import io.weir.testing.Await;
import io.weir.testing.Needs;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TcpSinkTest {
    private ServerSocket server;

    @BeforeEach
    void listen() throws IOException {
        server = new ServerSocket(0, 5, InetAddress.getLoopbackAddress());
        server.setReceiveBufferSize(16 << 10);
    }

    @AfterEach
    void stopListening() throws IOException {
        server.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"127.0.0.1", "[::1]", "localhost"})
    void deliversEveryOctetInOrder(String host) throws Exception {
        try (ServerSocket collector = new ServerSocket(0, 5, InetAddress.getAllByName(host)[0]);
                MessageSink sink = Transports.open("tcp://" + host + ":" + collector.getLocalPort())) {
            FutureTask<byte[]> received = new FutureTask<>(() -> {
                try (Socket peer = collector.accept()) {
                    return peer.getInputStream().readAllBytes();
                }
            });
            new Thread(received).start();
            sink.beginSession(0);
            byte[] sent = Messages.send(sink, 16, 65_535, 1400, 65_535, 65_535);
            sink.endSession();
            assertThat(received.get(90, TimeUnit.SECONDS)).isEqualTo(sent);
        }
    }

    @Test
    void aRefusedConnectionIsWorthRetrying() throws IOException {
        try (MessageSink sink = open("")) {
            server.close();
            IOException failure = catchIOException(() -> sink.beginSession(0));
            assertThat(failure).hasMessageContainingAll("connection refused", "start the collector");
            assertThat(sink.retryable(failure)).isTrue();
        }
    }

    @Test
    void aHangUpIsSeenWithoutLosingAMessageToIt() throws IOException {
        try (MessageSink sink = open("")) {
            sink.beginSession(0);
            server.accept().close();
            Await.until("the hang-up", () -> catchIOException(() -> sink.sessionOver(0)) != null);

            sink.beginSession(0);
            byte[] sent = Messages.send(sink, 100);
            try (Socket second = server.accept()) {
                assertThat(second.getInputStream().readNBytes(100)).isEqualTo(sent);
            }
        }
    }

    @Test
    void aCollectorThatStopsReadingIsDetected() throws IOException {
        try (MessageSink sink = open("?timeout=200ms")) {
            sink.beginSession(0);
            assertThatIOException().isThrownBy(() -> Messages.flood(sink)).withMessageContaining("stopped reading");
        }
    }

    @Test
    void theEndFailsIfMessagesAreStuckInOurOwnKernel() throws IOException {
        Needs.that(Files.exists(Path.of("/proc/net/tcp")), "needs Linux");
        try (MessageSink sink = open("?timeout=200ms")) {
            sink.beginSession(0);
            Messages.send(sink, 65_535, 65_535);
            assertThatIOException().isThrownBy(sink::endSession).withMessageContaining("stopped reading");
        }
    }

    @Test
    void theEndFailsIfTheCollectorClosesWithMessagesUnread() throws IOException {
        try (MessageSink sink = open("")) {
            sink.beginSession(0);
            Messages.send(sink, 100);
            try (Socket peer = server.accept()) {
                peer.setSoLinger(true, 0);
            }
            assertThatIOException().isThrownBy(sink::endSession).withMessageContaining("hung up");
        }
    }

    @Test
    void aCollectorThatHasEverythingNeedNotCloseItsEnd() throws IOException {
        try (MessageSink sink = open("")) {
            sink.beginSession(0);
            byte[] sent = Messages.send(sink, 100);
            try (Socket peer = server.accept()) {
                sink.endSession();
                assertThat(peer.getInputStream().readAllBytes()).isEqualTo(sent);
            }
        }
    }

    @Test
    void closingFreesABlockedSenderForGood() throws Exception {
        MessageSink sink = open("?timeout=1h");
        sink.beginSession(0);
        CompletableFuture<IOException> sender =
                CompletableFuture.supplyAsync(() -> catchIOException(() -> Messages.flood(sink)));
        try (Socket peer = server.accept()) {
            Await.until("data", () -> peer.getInputStream().available() > 0);
            sink.close();
            assertThat(sender.get(90, TimeUnit.SECONDS)).hasMessage("the sink is closed");
        }
        assertThatIOException().isThrownBy(() -> sink.beginSession(0)).withMessage("the sink is closed");
    }

    @Test
    void sendingAllocatesNothing() throws IOException {
        ByteBuffer message = ByteBuffer.allocateDirect(16);
        try (MessageSink sink = open("")) {
            sink.beginSession(0);
            sink.sessionOver(0);
            sink.send(message);
            long before = Allocation.ofThisThread();
            for (int i = 0; i < 1000; i++) {
                sink.sessionOver(0);
                sink.send(message.clear());
            }
            assertThat(Allocation.ofThisThread() - before).isLessThan(8000);
        }
    }

    private MessageSink open(String settings) throws IOException {
        return Transports.open("tcp://127.0.0.1:" + server.getLocalPort() + settings);
    }
}
