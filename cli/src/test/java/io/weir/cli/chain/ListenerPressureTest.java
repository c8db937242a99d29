package io.weir.cli.chain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.weir.cli.chain.MoodyCollector.Mood;
import io.weir.collector.IpfixListener;
import io.weir.collector.IpfixReader;
import io.weir.encoder.IpfixExporter;
import io.weir.testing.Await;
import io.weir.testing.Needs;
import io.weir.testing.Program;
import io.weir.testing.Weir;
import io.weir.transport.Transports;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** A listener that cannot keep up slows down whoever can wait, and counts what it loses of the others. */
class ListenerPressureTest {
    @TempDir
    Path folder;

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void aDestinationThatStallsSlowsDownATcpExporterAndCostsNothing() throws Exception {
        int flows = 2_500_000; // 70 MB, more than all buffers and a live queue hold together.
        Ports arrived = new Ports();
        try (MoodyCollector stalled = new MoodyCollector(Mood.HUNG);
                Program collect = collect("tcp", "--to", "tcp://127.0.0.1:" + stalled.port() + "?timeout=10m")) {
            IpfixExporter exporter = IpfixExporter.to(Transports.open(urlOf(collect) + "?timeout=10m"));
            FutureTask<Boolean> sending = new FutureTask<>(() -> {
                try (exporter) {
                    Ports.write(exporter, 0, flows);
                }
                return true;
            });
            new Thread(sending).start();
            Await.until("the exporter to stand still", () -> {
                long before = exporter.counters().records();
                Thread.sleep(1000);
                return before > 0 && exporter.counters().records() == before;
            });
            assertThat(exporter.counters().records()).isLessThan(flows);

            stalled.become(Mood.READING);
            assertThat(sending).succeedsWithin(Duration.ofSeconds(90));
            collect.terminate().succeeded();
            for (byte[] session : stalled.sessions()) {
                IpfixReader.to(arrived).read(session);
            }
        }
        assertThat(arrived.eachOnce().cardinality()).isEqualTo(flows);
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void whatAFullUdpSocketDropsIsInTheStatisticsAndTheMetrics() throws Exception {
        Needs.that(Files.exists(Path.of("/proc/net/udp")), "needs Linux");
        int burst = 1_500_000; // 42 MB, more than the largest receive buffer that Weir asks for.
        try (Program collect = collect("udp", "--to", "/dev/null", "--metrics", 0)) {
            IpfixExporter exporter = IpfixExporter.to(Transports.open(urlOf(collect) + "?rate=0"));
            try (exporter) {
                send(exporter, 0, 1);
                Await.until("the first flow", () -> metric(collect, "records_total") == 1);
                signal("STOP", collect);
                send(exporter, 1, burst);
                signal("CONT", collect);
                // Only a datagram from behind the gap shows how many records it cost.
                Await.until("the gap", () -> {
                    send(exporter, 0, 1);
                    return metric(collect, "missed_records") > 0;
                });
                Await.until("the drops", () -> metric(collect, "dropped_datagrams_total") > 0);
                send(exporter, 0, 1);
            }
            assertThat(collect.terminate().succeeded().err()).contains("dropped by the system");

            assertThat(counter("receivedRecords") + counter("missedRecords"))
                    .isEqualTo(exporter.counters().records());
            assertThat(counter("receivedMessages") + counter("droppedDatagrams"))
                    .isEqualTo(exporter.counters().destinations().get(0).sentMessages());
        }
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void idleClientsMakeWayForAnExporter() throws Exception {
        List<Socket> idle = new ArrayList<>();
        try (Program collect = collect("tcp", "--to", "/dev/null")) {
            String url = urlOf(collect);
            while (idle.size() < 1024) {
                idle.add(new Socket(
                        InetAddress.getLoopbackAddress(), URI.create(url).getPort()));
            }
            try (IpfixExporter exporter =
                    IpfixExporter.to(Transports.open(url + "?retry=100ms&spool=" + folder.resolve("spool")))) {
                Ports.write(exporter, 0, 1000);
            }
            assertThat(collect.terminate().succeeded().err()).contains("its idle connection makes way");
        } finally {
            for (Socket client : idle) {
                client.close();
            }
        }
        assertThat(counter("records")).isEqualTo(1000);
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void anInterruptedListenerHandsOnWhatHadArrived() throws Exception {
        Ports arrived = new Ports();
        try (IpfixListener listener = IpfixListener.open("udp://127.0.0.1:0")) {
            try (IpfixExporter exporter = IpfixExporter.to(Transports.open(listener.toString()))) {
                Ports.write(exporter, 0, 1000);
            }
            Thread.currentThread().interrupt();

            assertThatThrownBy(() -> listener.run(IpfixReader.to(arrived))).isInstanceOf(InterruptedIOException.class);
            assertThat(Thread.interrupted()).isTrue();
        }
        assertThat(arrived.eachOnce().cardinality()).isEqualTo(1000);
    }

    private Program collect(String scheme, Object... options) {
        return Weir.start("collect", scheme + "://127.0.0.1:0", "--stats", folder.resolve("stats.json"), options);
    }

    private static String urlOf(Program collect) {
        return find("listening on (\\S+)", collect.awaitOutput("listening on").err());
    }

    private static void send(IpfixExporter exporter, int from, int to) throws Exception {
        Ports.write(exporter, from, to);
        assertThat(exporter.confirm().toCompletableFuture().get()).isTrue();
    }

    private static void signal(String name, Program program) {
        Program.run("sh", "-c", "kill -$0 $1", name, program.process().pid()).succeeded();
    }

    private static double metric(Program collect, String name) throws IOException {
        try (InputStream in =
                URI.create(find("(http://\\S+)", collect.err())).toURL().openStream()) {
            String page = new String(in.readAllBytes(), StandardCharsets.UTF_8);
            return Double.parseDouble(find("\nweir_" + name + " (\\S+)", page));
        }
    }

    private long counter(String name) throws IOException {
        return Long.parseLong(find('"' + name + "\":(\\d+)", Files.readString(folder.resolve("stats.json"))));
    }

    private static String find(String pattern, String text) {
        Matcher found = Pattern.compile(pattern).matcher(text);
        assertThat(found.find()).as("%s in %s", pattern, text).isTrue();
        return found.group(1);
    }
}
