package io.weir.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.weir.api.MessageSink;
import io.weir.testing.Await;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UdpSinkTest {
    @ParameterizedTest
    @ValueSource(strings = {"127.0.0.1", "[::1]"})
    void eachMessageIsOneDatagram(String host) throws IOException {
        try (DatagramSocket collector = listen(host, 0);
                MessageSink sink = Transports.open("udp://" + host + ":" + collector.getLocalPort())) {
            sink.beginSession(0);
            for (int length : new int[] {16, 1452, 65_507}) {
                byte[] sent = Messages.send(sink, length);
                assertThat(receive(collector)).isEqualTo(sent);
            }
            assertThat(sink.sessionOver(0)).isFalse();
        }
    }

    @Test
    void aCollectorThatComesBackLosesNoMessageToAnOldErrorAndGetsANewSession() throws IOException {
        int port = closedPort();
        try (MessageSink sink = Transports.open("udp://127.0.0.1:" + port)) {
            sink.beginSession(0);
            Messages.send(sink, 20, 20, 20);
            try (DatagramSocket collector = listen("127.0.0.1", port)) {
                byte[] sent = Messages.send(sink, 30);
                assertThat(receive(collector)).isEqualTo(sent);
            }
            Await.until("a new session to be due", () -> sink.sessionOver(0));
        }
    }

    @Test
    void withASpoolAClosedPortFailsTheVeryFirstMessage(@TempDir Path spool) throws IOException {
        try (MessageSink sink = Transports.open("udp://127.0.0.1:" + closedPort() + "?spool=" + spool)) {
            sink.beginSession(0);
            assertThatIOException().isThrownBy(() -> Messages.send(sink, 20)).withMessageContaining("refused");
        }
    }

    static int closedPort() throws IOException {
        try (DatagramSocket socket = listen("127.0.0.1", 0)) {
            return socket.getLocalPort();
        }
    }

    private static DatagramSocket listen(String host, int port) throws IOException {
        DatagramSocket socket = new DatagramSocket(port, InetAddress.getAllByName(host)[0]);
        socket.setSoTimeout(90_000);
        return socket;
    }

    private static byte[] receive(DatagramSocket socket) throws IOException {
        DatagramPacket packet = new DatagramPacket(new byte[65_535], 65_535);
        socket.receive(packet);
        return Arrays.copyOf(packet.getData(), packet.getLength());
    }
}
