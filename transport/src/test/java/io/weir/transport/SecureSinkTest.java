package io.weir.transport;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.catchIOException;

import io.weir.api.Destination;
import io.weir.api.MessageSink;
import io.weir.api.internal.Pem;
import io.weir.testing.Await;
import io.weir.testing.Needs;
import io.weir.testing.Program;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** TLS and DTLS against OpenSSL, which demands a client certificate. */
class SecureSinkTest {
    private static final String CERTIFICATES = """
            cd "$0"; : > index; echo 01 > serial
            printf '[ca]\\ndefault_ca=d\\n[d]\\ndatabase=index\\nserial=serial\\nnew_certs_dir=.\\npolicy=p\\n' > cnf
            printf 'default_md=sha256\\ncopy_extensions=copy\\nunique_subject=no\\n[p]\\ncommonName=supplied\\n' >> cnf
            ec='-newkey ec -pkeyopt ec_paramgen_curve:P-256'
            now='-days 2'; past='-startdate 20200101000000Z -enddate 20210101000000Z'
            for ca in ca other; do openssl req -x509 $ec -nodes -subj /CN=$ca -keyout $ca.key -out $ca.pem $now; done
            issue() {
              openssl req -new $4 -nodes -subj /CN=$1 -addext subjectAltName=$2 -keyout $1.key -out csr
              openssl ca -batch -notext -config cnf -in csr -out $1.pem $3
            }
            ours='-cert ca.pem -keyfile ca.key'; here=DNS:localhost,IP:127.0.0.1
            issue good $here "$ours $now" "$ec"
            issue client DNS:probe "$ours $now" "$ec"
            issue rsa DNS:probe "$ours $now" '-newkey rsa:2048'
            issue ed25519 DNS:probe "$ours $now" '-newkey ed25519'
            issue expired $here "$ours $past" "$ec"
            issue misnamed DNS:elsewhere.example "$ours $now" "$ec"
            issue stranger $here "-cert other.pem -keyfile other.key $now" "$ec"
            issue self $here "-selfsign -keyfile self.key $past" "$ec"
            openssl pkey -traditional -in rsa.key -out pkcs1.key
            openssl pkey -traditional -in client.key -out sec1.key
            openssl pkey -in client.key -aes128 -passout pass:secret -out locked.key
            cat client.key client.pem | sed 's/$/\\r/' > both.pem
            head -n 3 ca.pem > cut.pem
            """;
    private static final String CLIENT = "ca=@ca.pem&cert=@client.pem&key=@client.key";
    private static final String SECRET = new String(Messages.of(0, 100), US_ASCII);

    @TempDir
    static Path pem;

    @BeforeAll
    static void issueCertificates() {
        Needs.tool("openssl");
        Program.run("sh", "-ec", CERTIFICATES, pem).succeeded();
    }

    @ParameterizedTest
    @CsvSource({"tls1_3, 65535", "tls1_2, 65535", "dtls1_2, 1435"})
    void bothEndsAuthenticateAndEverythingArrives(String version, int largest) throws IOException {
        try (Server server = new Server(version, "good");
                MessageSink sink = Transports.open(server.url(CLIENT))) {
            for (int session = 0; session < 2; session++) {
                sink.beginSession(0);
                byte[] sent = Messages.send(sink, 100 + session, largest, 16);
                assertThat(sink.sessionOver(0)).isFalse();
                server.openssl.awaitOutput(new String(sent, US_ASCII));
                sink.endSession();
            }
            assertThat(server.openssl.err()).containsPattern("depth=0 CN ?= ?client");
        }
    }

    static Stream<Arguments> refusals() {
        return Stream.of("tls1_3", "tls1_2", "dtls1_2")
                .flatMap(version -> Stream.of(
                        Arguments.of(version, "stranger", CLIENT, "collector's certificate is untrusted"),
                        Arguments.of(version, "good", "", "collector's certificate is untrusted"),
                        Arguments.of(version, "expired", CLIENT, "collector's certificate has expired"),
                        Arguments.of(version, "self", CLIENT.replace("@ca", "@self"), "certificate has expired"),
                        Arguments.of(version, "misnamed", CLIENT, "collector's certificate is wrongly named"),
                        Arguments.of(version, "good", "ca=@ca.pem", "client certificate"),
                        Arguments.of(version, "good", CLIENT.replace("client", "stranger"), "cert="),
                        Arguments.of(
                                version, "good", CLIENT.replace("client", "expired"), "our certificate as expired")));
    }

    @ParameterizedTest
    @MethodSource("refusals")
    void aBadCertificateGetsNoSessionAndIsToldApart(String version, String shown, String settings, String reason)
            throws IOException {
        try (Server server = new Server(version, shown);
                MessageSink sink = Transports.open(server.url(settings))) {
            IOException failure = catchIOException(() -> sink.beginSession(0));
            assertThat(failure).hasMessageContaining(reason);
            assertThat(sink.retryable(failure)).isFalse();
            assertThatIOException().isThrownBy(() -> Messages.send(sink, 100));
            assertThat(server.openssl.out()).doesNotContain(SECRET);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"tls1_1", "dtls1"})
    void versionsBefore12AreRefused(String version) throws IOException {
        try (Server server = new Server(version, "good", "-cipher", "DEFAULT@SECLEVEL=0");
                MessageSink sink = Transports.open(server.url(CLIENT))) {
            assertThat(sink.retryable(catchIOException(() -> sink.beginSession(0))))
                    .isFalse();
        }
    }

    @ParameterizedTest
    @CsvSource({"tls1_3, TLS", "dtls1_2, DTLS"})
    void aContextOfOnesOwnServesAndNamesAreStillChecked(String version, String protocol) throws IOException {
        SSLContext context = Pem.context(protocol, pem.resolve("ca.pem"), pem.resolve("both.pem"), null);
        try (Server server = new Server(version, "good");
                MessageSink sink = Transports.open(Destination.parse(server.url("")), context)) {
            server.assertReceivesFrom(sink);
        }
        try (Server server = new Server(version, "misnamed");
                MessageSink sink = Transports.open(Destination.parse(server.url("")), context)) {
            assertThatIOException().isThrownBy(() -> sink.beginSession(0)).withMessageContaining("wrongly named");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"tcp://127.0.0.1", "dtls://127.0.0.1", "tls://127.0.0.1?ca=x"})
    void aContextThatWouldBeIgnoredIsRefused(String url) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Transports.open(Destination.parse(url), SSLContext.getDefault()))
                .withMessageContaining("SSLContext");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "cert=@rsa.pem&key=@rsa.key",
                "cert=@rsa.pem&key=@pkcs1.key",
                "cert=@client.pem&key=@sec1.key",
                "cert=@ed25519.pem&key=@ed25519.key",
                "cert=@both.pem"
            })
    void readsKeysAsOpensslWritesThem(String identity) throws IOException {
        try (Server server = new Server("tls1_3", "good");
                MessageSink sink =
                        Transports.open(server.url("ca=@ca.pem&" + identity).replace("127.0.0.1", "localhost"))) {
            server.assertReceivesFrom(sink);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "ca=@absent.pem, no such file",
        "ca=@client.key, holds no PEM certificate",
        "ca=@cut.pem, is cut off",
        "cert=@client.pem, holds no PEM private key",
        "cert=@client.pem&key=@locked.key, has a passphrase",
        "cert=@client.pem&key=@good.key, does not belong to",
        "cert=@client.pem&key=@rsa.key, does not belong to"
    })
    void anUnusablePemFileIsRefusedAtOnce(String settings, String reason) {
        assertThatIOException()
                .isThrownBy(() -> Transports.open("tls://127.0.0.1?" + settings.replace("@", pem + "/")))
                .withMessageContaining(reason);
    }

    @Test
    void aRenewedFileNeedsNoRestart() throws IOException {
        Files.copy(pem.resolve("other.pem"), pem.resolve("renewed.pem"));
        try (Server server = new Server("tls1_3", "good");
                MessageSink sink = Transports.open(server.url(CLIENT.replace("@ca", "@renewed")))) {
            assertThatIOException().isThrownBy(() -> sink.beginSession(0)).withMessageContaining("untrusted");
            Files.copy(pem.resolve("ca.pem"), pem.resolve("renewed.pem"), StandardCopyOption.REPLACE_EXISTING);
            server.assertReceivesFrom(sink);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"tls1_3", "dtls1_2"})
    void aCollectorThatWasKilledEndsTheSession(String version) throws IOException {
        Server server = new Server(version, "good");
        try (MessageSink sink = Transports.open(server.url(CLIENT))) {
            try (server) {
                server.assertReceivesFrom(sink);
            }
            Await.until("a failure", () -> {
                IOException failure = catchIOException(() -> Messages.send(sink, 20));
                return failure != null && sink.retryable(failure);
            });
        }
    }

    @Test
    void aPeerThatNeverShakesHandsTimesOut() throws IOException {
        try (ServerSocket mute = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                MessageSink sink = Transports.open("tls://127.0.0.1:" + mute.getLocalPort() + "?timeout=200ms")) {
            assertThatIOException().isThrownBy(() -> sink.beginSession(0)).withMessageContaining("TLS handshake");
        }
    }

    /** The size of a session ticket follows the certificate's, and decides where OpenSSL's last datagram is cut. */
    @Test
    void dtlsWorksWithAClientCertificateOfAnySize() throws IOException {
        for (int padding = 1; padding < 420; padding += 16) {
            Program.run(
                            List.of("openssl", "req", "-x509", "-key", pem.resolve("client.key"), "-subj", "/CN=probe"),
                            List.of("-CA", pem.resolve("ca.pem"), "-CAkey", pem.resolve("ca.key")),
                            List.of("-addext", "nsComment=" + "x".repeat(padding), "-out", pem.resolve("padded.pem")))
                    .succeeded();
            try (Server server = new Server("dtls1_2", "good");
                    MessageSink sink = Transports.open(server.url(CLIENT.replace("client.pem", "padded.pem")))) {
                server.assertReceivesFrom(sink);
            }
        }
    }

    @Test
    void aLostDtlsFlightIsRepeated() throws Exception {
        try (Server server = new Server("dtls1_2", "good");
                LossyRelay relay = new LossyRelay(server.port, List.of(1, 5));
                MessageSink sink = Transports.open(server.url(CLIENT).replace(":" + server.port, ":" + relay.port()))) {
            server.assertReceivesFrom(sink);
            Messages.send(sink, 1435);
            Await.until("a datagram that just fits the MTU", () -> relay.largest() == 1472);
        }
    }

    private static final class Server implements AutoCloseable {
        private final Program openssl;
        private final String scheme;
        private final int port;

        Server(String version, String certificate, String... more) throws IOException {
            scheme = version.startsWith("d") ? "dtls" : "tls";
            // A DTLS server binds anew for each session, so it must be given its port.
            int wanted = scheme.equals("dtls") ? UdpSinkTest.closedPort() : 0;
            openssl = Program.start(
                    List.of("openssl", "s_server", "-" + version, "-accept", "127.0.0.1:" + wanted, more),
                    List.of("-cert", pem.resolve(certificate + ".pem"), "-key", pem.resolve(certificate + ".key")),
                    List.of("-CAfile", pem.resolve("ca.pem"), "-Verify", 1, "-verify_return_error"));
            openssl.awaitOutput("ACCEPT");
            Matcher chosen = Pattern.compile("ACCEPT .*:(\\d+)").matcher(openssl.out());
            port = chosen.find() ? Integer.parseInt(chosen.group(1)) : wanted;
        }

        String url(String settings) {
            return scheme + "://127.0.0.1:" + port + "?" + settings.replace("@", pem + "/");
        }

        void assertReceivesFrom(MessageSink sink) throws IOException {
            sink.beginSession(0);
            Messages.send(sink, 100);
            openssl.awaitOutput(SECRET);
        }

        @Override
        public void close() {
            openssl.close();
        }
    }
}
