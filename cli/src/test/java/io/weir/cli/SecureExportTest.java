package io.weir.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.testing.Await;
import io.weir.testing.Needs;
import io.weir.testing.Program;
import io.weir.testing.Weir;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The command against OpenSSL. The transport's own tests go through the kinds of bad certificate. */
class SecureExportTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"tls", "dtls"})
    void onlyATrustedCollectorGetsTheRecords(String scheme) throws IOException {
        String openssl = Needs.tool("openssl");
        for (String end : List.of("collector", "probe")) {
            Program.run(
                            List.of(openssl, "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256"),
                            List.of("-nodes", "-subj", "/CN=" + end, "-addext", "subjectAltName=IP:127.0.0.1"),
                            List.of("-keyout", folder.resolve(end + ".key"), "-out", folder.resolve(end)))
                    .succeeded();
        }
        int port;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        Path received = folder.resolve("received.ipfix");
        String url = scheme + "://127.0.0.1:" + port + "?cert=" + folder + "/probe&key=" + folder + "/probe.key&ca=";
        try (Program server = Program.start(
                List.of("sh", "-c", "exec \"$@\" > \"$0\"", received, openssl, "s_server", "-quiet"),
                List.of(scheme.equals("tls") ? "-tls1_3" : "-dtls1_2", "-accept", "127.0.0.1:" + port),
                List.of("-cert", folder.resolve("collector"), "-key", folder.resolve("collector.key")),
                List.of("-CAfile", folder.resolve("probe"), "-Verify", 1, "-verify_return_error"))) {
            // With retry, a refused connection is waited out, but a bad certificate is not.
            Program.Result refused = Weir.run("synth", "--to", url + folder + "/probe&retry=100ms");
            assertThat(refused.status()).isOne();
            assertThat(refused.err()).contains("certificate is untrusted");
            assertThat(received).isEmptyFile();

            Weir.run("synth", "--packets", 500, "--to", url + folder + "/collector&retry=100ms")
                    .succeeded();
            assertThat(server.err()).contains("probe");
            Await.until("all messages", () -> Delivery.of(received).packets() == 500);
        }
    }
}
