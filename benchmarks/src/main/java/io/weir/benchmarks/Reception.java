package io.weir.benchmarks;

import static io.weir.benchmarks.Bench.atLeast;
import static io.weir.benchmarks.Bench.atMost;
import static io.weir.benchmarks.Bench.print;

import io.weir.benchmarks.Bench.Capture;
import io.weir.testing.Program;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** Weir as a collector beside nfdump's programs: storing what comes over UDP, printing it as JSON, and ranking it. */
final class Reception {
    private static final int DATAGRAMS_PER_SECOND = 3000;
    private static final long SETTLING_NANOS = TimeUnit.SECONDS.toNanos(2);
    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

    private final Bench bench;
    private final Capture mixed;
    private final Path export;
    private final int port;

    Reception(Bench bench) throws IOException {
        this.bench = bench;
        mixed = bench.capture("mixed", 20_000_000);
        export = bench.folder.resolve("datagrams.ipfix");
        Program.run(bench.weir, "replay", mixed.file(), "--to", export + "?max-message=1472")
                .succeeded();
        try (DatagramSocket free = new DatagramSocket(0, LOOPBACK)) {
            port = free.getLocalPort();
        }
    }

    void againstNfdump() throws IOException {
        Path stored = bench.emptyFolder();
        List<Cost> collecting = Bench.race(List.of(this::collect, this::nfcapd));
        double cpu = collecting.get(0).cpuSeconds() / collecting.get(1).cpuSeconds();
        print("%-18s %8s %8s %8s", "Reading, mixed", "seconds", "CPU s", "peak MB");
        row("weir collect", collecting.get(0), "%.2f times nfcapd's CPU (%s)", cpu, atMost(cpu, 1.5));
        row("nfcapd", collecting.get(1), "", 0, "");

        List<Cost> printing = Bench.race(List.of(
                () -> discarding(bench.weir, "dump", "--json", bench.output),
                () -> discarding("nfdump", "-R", stored, "-o", "json")));
        double speed = printing.get(1).seconds() / printing.get(0).seconds();
        row("weir dump --json", printing.get(0), "%.1f times nfdump's speed (%s)", speed, atLeast(speed, 3));
        row("nfdump -o json", printing.get(1), "", 0, "");

        List<Cost> ranking = Bench.race(List.of(
                () -> discarding(bench.weir, "top", bench.output, "--by", "source"),
                () -> discarding("nfdump", "-R", stored, "-s", "srcip")));
        speed = ranking.get(1).seconds() / ranking.get(0).seconds();
        row("weir top", ranking.get(0), "%.2f times nfdump's speed (%s)", speed, atLeast(speed, 1));
        row("nfdump -s srcip", ranking.get(1), "", 0, "");
    }

    private static void row(String name, Cost cost, String verdict, double ratio, String target) {
        String figures = "%-18s %8.2f %8.2f %8.0f  ";
        print(figures + verdict, name, cost.seconds(), cost.cpuSeconds(), cost.megabytes(), ratio, target);
    }

    private Cost collect() throws IOException {
        Cost cost = receive(bench.weir, "collect", "udp://127.0.0.1:" + port, "--to", bench.output);
        bench.checkOutput(mixed.packets(), mixed.octets());
        return cost;
    }

    private Cost nfcapd() throws IOException {
        Path folder = bench.emptyFolder();
        Cost cost = receive("nfcapd", "-b", "127.0.0.1", "-p", port, "-B", 16 << 20, "-t", 86_400, "-w", folder);
        long lost = mixed.packets() - Peers.nfpcapdPackets(folder);
        if (lost != 0) {
            print("nfcapd lost the flows of %d packets", lost);
        }
        return cost;
    }

    private Cost receive(Object... command) throws IOException {
        long start = System.nanoTime();
        try (Program timed = Program.start(Cost.timed(command))) {
            waitUntil(start + SETTLING_NANOS);
            send();
            waitUntil(System.nanoTime() + SETTLING_NANOS / 2);
            timed.process().children().forEach(ProcessHandle::destroy);
            return Cost.of(timed.await().succeeded(), (System.nanoTime() - start) / 1e9);
        }
    }

    /** A sender that was held up does not catch up in a burst. */
    private void send() throws IOException {
        ByteBuffer messages = ByteBuffer.wrap(Files.readAllBytes(export));
        long pause = TimeUnit.SECONDS.toNanos(1) / DATAGRAMS_PER_SECOND;
        try (DatagramChannel out = DatagramChannel.open().connect(new InetSocketAddress(LOOPBACK, port))) {
            long due = System.nanoTime();
            for (int at = 0; at < messages.limit(); at += messages.getChar(at + 2)) {
                due = Math.max(due + pause, System.nanoTime() - 10 * pause);
                waitUntil(due);
                out.write(messages.slice(at, messages.getChar(at + 2)));
            }
        }
    }

    private static void waitUntil(long nanos) {
        for (long left = nanos - System.nanoTime(); left > 0; left = nanos - System.nanoTime()) {
            LockSupport.parkNanos(left);
        }
    }

    private static Cost discarding(Object... command) {
        return Cost.measure("sh", "-c", "exec \"$@\" >/dev/null", "sh", command);
    }
}
