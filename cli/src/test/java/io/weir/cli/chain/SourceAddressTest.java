package io.weir.cli.chain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.weir.api.Iana;
import io.weir.api.MessageSink;
import io.weir.collector.IpfixListener;
import io.weir.encoder.IpfixExporter;
import io.weir.testing.Await;
import io.weir.transport.Transports;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SourceAddressTest {
    @ParameterizedTest
    @ValueSource(strings = {"udp", "tcp", "tls"})
    void theCollectorSeesTheSourceAddress(String scheme, @TempDir Path folder) throws IOException {
        Certificate certificate = Certificate.make(folder, "127.0.0.1");
        boolean secure = scheme.equals("tls");
        String keys = secure ? "?cert=" + certificate.file() + "&key=" + certificate.key() : "";
        List<String> senders = new CopyOnWriteArrayList<>();
        try (Listening collector =
                new Listening(IpfixListener.builder().origin(true).open(scheme + "://127.0.0.1:0" + keys), record -> {
                    if (record.indexOf(Iana.FLOW_ID) >= 0) {
                        senders.add(record.address(record.indexOf(Iana.ORIGINAL_EXPORTER_IPV4_ADDRESS))
                                .getHostAddress());
                    }
                    return true;
                })) {
            String url = scheme + "://127.0.0.1:" + collector.port() + "?source=127.0.0.9";
            try (IpfixExporter exporter =
                    IpfixExporter.to(Transports.open(url + (secure ? "&ca=" + certificate.file() : "")))) {
                Numbered.write(exporter, 0, 1);
            }
            Await.until("the record", () -> !senders.isEmpty());
        }
        assertThat(senders).containsExactly("127.0.0.9");
    }

    @Test
    void aDtlsHandshakeComesFromTheSourceAddress() throws IOException {
        try (DatagramSocket collector = new DatagramSocket(0, InetAddress.getLoopbackAddress());
                MessageSink sink = Transports.open(
                        "dtls://127.0.0.1:" + collector.getLocalPort() + "?source=127.0.0.9&timeout=1s")) {
            assertThatIOException().isThrownBy(() -> sink.beginSession(0)).withMessageContaining("no answer");
            DatagramPacket hello = new DatagramPacket(new byte[1500], 1500);
            collector.setSoTimeout(90_000);
            collector.receive(hello);
            assertThat(hello.getAddress().getHostAddress()).isEqualTo("127.0.0.9");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"udp", "tcp", "tls", "dtls"})
    void anAddressOfAnotherHostIsNamed(String scheme) throws IOException {
        try (DatagramSocket own = new DatagramSocket(0, InetAddress.getLoopbackAddress());
                MessageSink sink =
                        Transports.open(scheme + "://127.0.0.1:" + own.getLocalPort() + "?source=192.0.2.1")) {
            assertThatIOException()
                    .isThrownBy(() -> sink.beginSession(0))
                    .withMessageContaining("cannot send from 192.0.2.1");
        }
    }
}
