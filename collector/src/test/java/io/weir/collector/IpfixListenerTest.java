package io.weir.collector;

import static io.weir.collector.Wire.PORT_TEMPLATE;
import static io.weir.collector.Wire.bytes;
import static io.weir.collector.Wire.message;
import static io.weir.collector.Wire.set;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.weir.testing.Await;
import io.weir.testing.Needs;
import io.weir.testing.Program;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.Socket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class IpfixListenerTest {
    private static final String HELLO = message(0, PORT_TEMPLATE, set(256, "00000009"));

    private final ByteArrayOutputStream text = new ByteArrayOutputStream();
    private final List<ReadProblem> problems = new CopyOnWriteArrayList<>();
    private final IpfixReader reader =
            IpfixReader.builder().onProblem(problems::add).build(RecordPrinter.json(text));
    private final List<AutoCloseable> sockets = new ArrayList<>();
    private IpfixListener listener;
    private FutureTask<Boolean> running;

    @AfterEach
    void close() throws Exception {
        for (AutoCloseable socket : sockets) {
            socket.close();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"127.0.0.1", "[::1]"})
    void eachUdpSourceHasItsOwnTemplates(String host) throws Exception {
        Needs.that(NetworkInterface.getByInetAddress(InetAddress.getByName(host)) != null, "needs " + host);
        listen(IpfixListener.builder().origin(true), "udp://" + host + ":0");
        DatagramSocket a = udp();
        DatagramSocket b = udp();

        send(a, message(0, PORT_TEMPLATE));
        send(b, message(0, set(2, "0100 0001 0008 0004")));
        send(a, message(0, set(256, "00000009")));
        send(b, message(0, set(256, "00000009")));

        String origin = host.equals("[::1]") ? "IPv6Address':'::1'}" : "IPv4Address':'127.0.0.1'}";
        assertThat(stop().lines())
                .containsExactly(
                        "{'ingressInterface':9,'originalExporter" + origin,
                        "{'sourceIPv4Address':'0.0.0.9','originalExporter" + origin);
    }

    @Test
    void overUdpStrayDatagramsAndWithdrawalsChangeNothing() throws Exception {
        listen(IpfixListener.builder().maxSessions(1), "udp://127.0.0.1:0");
        DatagramSocket exporter = udp();

        send(exporter, HELLO);
        send(udp(), "0009" + "00".repeat(18));
        send(udp(), "");
        send(exporter, HELLO.substring(0, 40));
        send(exporter, message(1, set(2, "0100 0000"), set(256, "00000009")));

        assertThat(stop().lines()).hasSize(2);
        assertThat(problems)
                .extracting(ReadProblem::detail)
                .containsExactly(
                        "a NetFlow header with nothing behind it is ignored",
                        "20 octets are skipped: the header says 36",
                        "a withdrawal is ignored, as UDP allows none");
    }

    @Test
    void theUdpExporterThatWasSilentLongestMakesRoom() throws Exception {
        listen(IpfixListener.builder().maxSessions(2), "udp://127.0.0.1:0");
        DatagramSocket busy = udp();
        DatagramSocket silent = udp();

        send(busy, HELLO);
        send(silent, HELLO);
        send(busy, message(1, set(256, "00000009")));
        send(udp(), HELLO);
        send(busy, message(2, set(256, "00000009")));

        assertThat(stop().lines()).hasSize(5);
        assertThat(problems)
                .singleElement()
                .asString()
                .startsWith("127.0.0.1:" + silent.getLocalPort() + ": its session is dropped");
    }

    @Test
    void manyConnectionsAreServedAtOnceThoughEachStallsInsideAMessage() throws Exception {
        listen(IpfixListener.builder(), "tcp://127.0.0.1:0");
        List<Socket> exporters = new ArrayList<>();
        for (int i = 0; i < 100; i++) {
            exporters.add(tcp());
            exporters.get(i).getOutputStream().write(bytes(HELLO), 0, 1 + i % 35);
        }

        for (int i = 99; i > 0; i--) {
            exporters.get(i).getOutputStream().write(bytes(HELLO), 1 + i % 35, 35 - i % 35);
        }

        Await.until(
                "the records to be flushed", () -> text.toString(UTF_8).lines().count() == 99);
        assertThat(problems).isEmpty();
    }

    @Test
    void aConnectionThatIsNoIpfixOrIsCutOffCostsOnlyItself() throws Exception {
        listen(IpfixListener.builder(), "tcp://127.0.0.1:0");
        Socket garbage = tcp();
        garbage.getOutputStream().write(bytes(HELLO, "47455420"));
        assertIsReset(garbage);
        try (Socket cut = tcp()) {
            cut.getOutputStream().write(bytes(HELLO, "000a0020"));
        }

        assertThat(stop().lines()).hasSize(2);
        assertThat(problems).extracting(ReadProblem::offset).containsExactly(36L, 36L);
        assertThat(reader.counters().damaged()).isEqualTo(2);
    }

    @Test
    void aConnectionPastTheLimitIsRefused() throws Exception {
        listen(IpfixListener.builder().maxSessions(1), "tcp://127.0.0.1:0");
        tcp().getOutputStream().write(bytes(HELLO));

        Await.until("the record", () -> text.size() > 0);
        // The reset may come before the connecting call has returned.
        assertThatIOException().isThrownBy(() -> tcp().getInputStream().read()).withMessageContaining("reset");
        assertThat(stop().lines()).hasSize(1);
        assertThat(reader.counters().refused()).isOne();
    }

    @Test
    void theLargestSessionIsDroppedWhenAllTogetherHoldTooMuch() throws Exception {
        listen(IpfixListener.builder(), "tcp://127.0.0.1:0");
        List<Socket> exporters = List.of(tcp(), tcp(), tcp());
        int[] domains = {5000, 8000, 4000};
        for (int i = 0; i < domains.length; i++) {
            for (int domain = 0; domain < domains[i]; domain++) {
                exporters.get(i).getOutputStream().write(bytes(Wire.messageIn(domain, 0)));
            }
            int sent = Arrays.stream(domains, 0, i + 1).sum();
            Await.until("the messages", () -> reader.counters().messages() == sent);
        }

        assertIsReset(exporters.get(1));
        exporters.get(0).getOutputStream().write(bytes(HELLO));
        assertThat(stop().lines()).hasSize(1);
        assertThat(problems).singleElement().asString().endsWith("all sessions fill 64 MiB");
    }

    @Test
    void stoppingHangsUpFirstAndReadsAllThatWasSent() throws Exception {
        listen(IpfixListener.builder(), "tcp://127.0.0.1:0");
        try (Socket exporter = tcp()) {
            exporter.getOutputStream().write(bytes(HELLO));
            Await.until("the first record", () -> text.size() > 0);

            listener.stop();
            assertThat(exporter.getInputStream().read()).isEqualTo(-1);
            exporter.getOutputStream().write(bytes(message(1, set(256, "00000009"))));
        }

        assertThat(stop().lines()).hasSize(2);
    }

    @Test
    void tlsTakesRecordsOnlyFromOpensslClientsThatAreTrustedAndListed(@TempDir Path folder) throws Exception {
        String openssl = Needs.tool("openssl");
        Program.run("sh", "-ec", """
                cd "$1"
                new="$0 req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2"
                for name in ca foreign; do $new -subj /CN=$name -keyout $name.key -out $name.pem; done
                for name in collector probe other; do
                  $new -subj /CN=$name -keyout $name.key -out $name.pem -CA ca.pem -CAkey ca.key
                done
                """, openssl, folder).succeeded();
        listen(
                IpfixListener.builder(),
                "tls://127.0.0.1:0?cert=%s/collector.pem&key=%1$s/collector.key&ca=%1$s/ca.pem&peers=probe"
                        .formatted(folder));

        List<String> clients = List.of("foreign", "other", "", "probe");
        for (int i = 0; i < clients.size(); i++) {
            Path name = folder.resolve(clients.get(i));
            List<String> identity =
                    clients.get(i).isEmpty() ? List.of() : List.of("-cert", name + ".pem", "-key", name + ".key");
            String address = "127.0.0.1:" + listener.address().getPort();
            try (Program client = Program.start(openssl, "s_client", "-quiet", "-connect", address, identity)) {
                client.process().getOutputStream().write(bytes(HELLO));
                client.process().getOutputStream().flush();
                int judged = i;
                Await.until("a verdict", () -> problems.size() > judged || text.size() > 0);
            }
        }

        assertThat(stop().lines()).containsExactly("{'ingressInterface':9}");
        assertThat(problems.get(0).detail()).endsWith("its certificate is not signed by the authority in ca=");
        assertThat(problems.get(1).detail()).isEqualTo("its certificate is for CN=other, which peers= does not list");
        assertThat(problems.get(2).detail()).endsWith("give the exporter cert= and key=");
    }

    @ParameterizedTest
    @ValueSource(strings = {"udp", "tcp"})
    void aPortInUseIsNamedWithItsRemedy(String scheme) throws IOException {
        try (IpfixListener first = IpfixListener.open(scheme + "://127.0.0.1:0")) {
            assertThatIOException()
                    .isThrownBy(() -> IpfixListener.open(first.toString()))
                    .withMessage(
                            "cannot listen on %s: the port is in use; stop the other collector, or choose another port",
                            first);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "4739, write it as in udp://:4739",
        "udp://::1:0, put an IPv6 address in brackets",
        "sctp://127.0.0.1:0, 'must be udp, tcp or tls'",
        "udp://127.0.0.1:70000, the port must be",
        "tcp://127.0.0.1:0?cert=a, only tls:// takes settings",
        "tls://127.0.0.1:0?cetr=a, did you mean 'cert'",
        "tls://127.0.0.1:0, add ?cert=FILE",
        "tls://127.0.0.1:0?cert=a&peers=b, peers= needs ca="
    })
    void aWrongUrlSaysHowToWriteIt(String url, String remedy) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> IpfixListener.open(url))
                .withMessageContaining(remedy);
    }

    private static void assertIsReset(Socket socket) {
        assertThatIOException().isThrownBy(() -> socket.getInputStream().read()).withMessageContaining("reset");
    }

    private void listen(IpfixListener.Builder builder, String url) throws IOException {
        listener = builder.open(url);
        sockets.add(listener);
        running = new FutureTask<>(() -> {
            listener.run(reader);
            return true;
        });
        new Thread(running).start();
    }

    private Wire.Read stop() throws Exception {
        listener.stop();
        running.get(90, TimeUnit.SECONDS);
        return new Wire.Read(text.toString(UTF_8), problems, reader.counters());
    }

    private DatagramSocket udp() throws IOException {
        DatagramSocket socket =
                new DatagramSocket(new InetSocketAddress(listener.address().getAddress(), 0));
        sockets.add(socket);
        return socket;
    }

    private Socket tcp() throws IOException {
        Socket socket =
                new Socket(listener.address().getAddress(), listener.address().getPort());
        socket.setSoTimeout(90_000);
        sockets.add(socket);
        return socket;
    }

    private void send(DatagramSocket socket, String message) throws IOException {
        socket.send(new DatagramPacket(bytes(message), bytes(message).length, listener.address()));
    }
}
