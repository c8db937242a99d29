package io.weir.cli.interop;

import static io.weir.cli.interop.Sighting.endpoint;
import static java.lang.Long.parseLong;

import io.weir.testing.Await;
import io.weir.testing.Namespace;
import io.weir.testing.Needs;
import io.weir.testing.Program;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;

/** One of Debian's collectors on a port of a namespace's loopback. Its flows are scaled by the rate that it found. */
final class StockCollector implements AutoCloseable {
    private static final Pattern FASTNETMON_FLOW = Pattern.compile(
            "Dump: \\S+ \\S+ (\\S+):(\\d+) > (\\S+):(\\d+) protocol: (\\w+) .* packets: (\\d+) size: (\\d+) .* ratio: (\\d+) ");

    private final Namespace space;
    private final int port;
    private final Program program;
    private final Callable<List<Sighting>> reader;

    /** Whether it shows nothing before it has ended. */
    private boolean writesAtEnd;

    private StockCollector(Namespace space, int port, List<String> command, Callable<List<Sighting>> reader) {
        this.space = space;
        this.port = port;
        this.reader = reader;
        program = Program.start(space.command(command));
    }

    static StockCollector nfcapd(Namespace space, int port, Path folder) {
        List<String> command = Program.words(Needs.tool("nfcapd"), "-b", "127.0.0.1", "-p", port, "-w", folder);
        StockCollector collector = new StockCollector(space, port, command, () -> readNfdump(folder));
        collector.writesAtEnd = true;
        return collector;
    }

    private static List<Sighting> readNfdump(Path folder) {
        String format = "fmt:%pr,%sa,%sp,%da,%dp,%pkt,%byt,%ts,%te";
        return Program.run("env", "TZ=UTC", Needs.tool("nfdump"), "-R", folder, "-q", "-N", "-6", "-o", format)
                .succeeded()
                .out()
                .lines()
                .map(line -> line.strip().split(" *, *", -1))
                .map(row -> sighting(row, utcMillis(row[7]), utcMillis(row[8])))
                .toList();
    }

    private static long utcMillis(String time) {
        return LocalDateTime.parse(time.replace(' ', 'T'))
                .toInstant(ZoneOffset.UTC)
                .toEpochMilli();
    }

    static StockCollector nfacctd(Namespace space, int port, Path folder) throws IOException {
        Path csv = folder.resolve("flows.csv");
        Path settings = Files.writeString(folder.resolve("nfacctd.conf"), """
                nfacctd_ip: 127.0.0.1
                nfacctd_port: %d
                nfacctd_renormalize: true
                timestamps_since_epoch: true
                plugins: print
                aggregate: src_host, dst_host, src_port, dst_port, proto, timestamp_start, timestamp_end
                print_output: csv
                print_output_file: %s
                print_output_file_append: true
                print_refresh_time: 1
                """.formatted(port, csv));
        List<String> command = Program.words(Needs.tool("nfacctd"), "-f", settings);
        return new StockCollector(
                space,
                port,
                command,
                () -> wholeLines(csv).stream()
                        .skip(1)
                        .map(line -> line.split(",", -1))
                        .map(row -> sighting(
                                new String[] {row[4], row[0], row[2], row[1], row[3], row[7], row[8]},
                                millis(row[5]),
                                millis(row[6])))
                        .toList());
    }

    static long millis(String seconds) {
        return new BigDecimal(seconds).movePointRight(3).longValue();
    }

    /** It reports to nobody and bans nobody. It shows no flow's times. */
    static StockCollector fastNetMon(Namespace space, int port, Path folder) throws IOException {
        Path log = folder.resolve("log");
        Path networks = Files.writeString(folder.resolve("networks"), "192.0.2.0/24\n");
        Path settings = Files.writeString(folder.resolve("fastnetmon.conf"), """
                disable_usage_report = on
                enable_ban = off
                enable_ban_ipv6 = off
                enable_api = off
                prometheus = off
                monitor_local_ip_addresses = off
                netflow = on
                netflow_host = 127.0.0.1
                netflow_port = %d
                dump_all_traffic = on
                networks_list_path = %s
                cli_stats_file_path = %s
                cli_stats_ipv6_file_path = %s
                """.formatted(
                        port, networks, folder.resolve("ipv4"), folder.resolve("ipv6")));
        List<String> command = Program.words(
                Needs.tool("fastnetmon"), "--configuration_file", settings, "--log_file", log, "--disable_pid_logic");
        return new StockCollector(
                space,
                port,
                command,
                () -> wholeLines(log).stream()
                        .flatMap(line -> FASTNETMON_FLOW.matcher(line).results())
                        .map(flow -> new Sighting(
                                        endpoint(flow.group(1), flow.group(5), flow.group(2)),
                                        endpoint(flow.group(3), flow.group(5), flow.group(4)),
                                        parseLong(flow.group(6)),
                                        parseLong(flow.group(7)),
                                        0,
                                        0)
                                .times(parseLong(flow.group(8))))
                        .toList());
    }

    /** From protocol, source, its port, destination, its port, packets and octets. */
    private static Sighting sighting(String[] row, long start, long end) {
        return new Sighting(
                endpoint(row[1], row[0], row[2]),
                endpoint(row[3], row[0], row[4]),
                parseLong(row[5]),
                parseLong(row[6]),
                start,
                end);
    }

    private static List<String> wholeLines(Path file) throws IOException {
        String text = Files.exists(file) ? Files.readString(file) : "";
        return text.substring(0, text.lastIndexOf('\n') + 1).lines().toList();
    }

    /** Waits until it listens, and returns its address. */
    String awaitAddress() {
        Await.until("a collector on port " + port, () -> !socket().isEmpty());
        return "udp://127.0.0.1:" + port;
    }

    /** Waits until it has shown so many packets, and returns all that it has shown. */
    List<Sighting> awaitFlows(long packets) throws Exception {
        Await.until("the collector to read all", () -> socket().matches("(?s)UNCONN +0 .*"));
        if (writesAtEnd) {
            program.terminate();
        } else {
            Await.until(
                    packets + " packets on port " + port,
                    () -> reader.call().stream().mapToLong(Sighting::packets).sum() >= packets);
        }
        return reader.call();
    }

    private String socket() {
        return space.shell("ss -Hlun sport = " + port);
    }

    @Override
    public void close() {
        program.close();
    }
}
