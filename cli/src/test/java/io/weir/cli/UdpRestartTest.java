package io.weir.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.testing.Await;
import io.weir.testing.Needs;
import io.weir.testing.Program;
import io.weir.testing.Weir;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.SocketTimeoutException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Real collectors, killed and restarted during a UDP export. */
class UdpRestartTest {
    private static final int RATE = 50;

    @TempDir
    Path folder;

    /**
     * A relay hides the outage from Weir, as a firewall would. It also makes the interval a count of messages, which a
     * busy machine cannot stretch.
     */
    @ParameterizedTest
    @ValueSource(strings = {"nfcapd", "nfacctd"})
    void aRestartedCollectorDecodesAgainWithinOneRefreshInterval(String name) throws Exception {
        int port = freePort();
        try (DatagramSocket relay = new DatagramSocket(0, InetAddress.getLoopbackAddress());
                Program weir = export(relay.getLocalPort(), "1s")) {
            relay.setSoTimeout(90_000);
            for (String life : List.of("first", "second")) {
                try (Collector collector = new Collector(name, port, folder.resolve(life))) {
                    if (life.equals("second")) {
                        skipPastNextTemplates(relay);
                    }
                    for (int i = 0; i < RATE + 5; i++) {
                        DatagramPacket message = receive(relay);
                        message.setPort(port);
                        relay.send(message);
                    }
                    collector.awaitFlows();
                }
            }
            assertThat(weir.err()).doesNotContain("nothing listens");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"nfcapd", "nfacctd"})
    void whereIcmpShowsTheOutageItNeedNotWaitForTheRefresh(String name) throws IOException {
        int port = freePort();
        Collector first = new Collector(name, port, folder.resolve("first"));
        try (Program weir = export(port, "1d")) {
            try (first) {
                first.awaitFlows();
            }
            weir.awaitOutput("nothing listens");
            try (Collector second = new Collector(name, port, folder.resolve("second"))) {
                second.awaitFlows();
            }
            assertThat(weir.err()).containsOnlyOnce("nothing listens");
        }
    }

    private static Program export(int port, String refresh) {
        String url = "udp://127.0.0.1:" + port + "?rate=" + RATE + "&refresh=" + refresh;
        return Weir.start("synth", "--packets", 100_000_000, "--max-flows", 1000, "--to", url);
    }

    /** The worst moment to come back is just after a refresh. */
    private static void skipPastNextTemplates(DatagramSocket relay) throws IOException {
        // What waited while the collector started ends in a gap, where the buffer overflowed.
        relay.setSoTimeout(1);
        try {
            while (true) {
                receive(relay);
            }
        } catch (SocketTimeoutException empty) {
            relay.setSoTimeout(90_000);
        }
        boolean seen = false;
        boolean templates = false;
        while (!seen || templates) {
            byte[] message = receive(relay).getData();
            templates = message[16] == 0;
            seen |= templates;
        }
    }

    private static DatagramPacket receive(DatagramSocket relay) throws IOException {
        DatagramPacket message = new DatagramPacket(new byte[1500], 1500);
        relay.receive(message);
        return message;
    }

    private static int freePort() throws IOException {
        try (DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    /** Closing it is a {@code kill -9}. */
    private static final class Collector implements AutoCloseable {
        private final boolean nfcapd;
        private final Path folder;
        private final Program program;

        Collector(String name, int port, Path folder) throws IOException {
            this.folder = Files.createDirectory(folder);
            nfcapd = name.equals("nfcapd");
            if (nfcapd) {
                program = Program.start(
                        Needs.tool("stdbuf"), "-oL", Needs.tool(name), "-b127.0.0.1", "-p", port, "-w", folder, "-E");
                program.awaitOutput("Startup");
                return;
            }
            Path settings =
                    Files.writeString(folder.resolve("nfacctd.conf"), """
                    nfacctd_ip: 127.0.0.1
                    nfacctd_port: %d
                    plugins: print
                    aggregate: src_host, proto
                    print_output: csv
                    print_output_file: %s
                    print_output_file_append: true
                    print_refresh_time: 1
                    """.formatted(port, folder.resolve("flows.csv")));
            program = Program.start(Needs.tool(name), "-f", settings)
                    .awaitOutput("waiting for NetFlow")
                    .awaitOutput("cache entries");
        }

        void awaitFlows() {
            Path csv = folder.resolve("flows.csv");
            Await.until(
                    "decoded flows",
                    () -> nfcapd
                            ? program.out().contains("6 TCP")
                            : Files.exists(csv) && Files.readString(csv).contains(",tcp,"));
        }

        @Override
        public void close() {
            program.close();
        }
    }
}
