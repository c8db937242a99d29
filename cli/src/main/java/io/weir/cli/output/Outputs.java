package io.weir.cli.output;

import io.prometheus.metrics.model.registry.MultiCollector;
import io.weir.api.Destination;
import io.weir.api.ExportCounters;
import io.weir.api.Exporter;
import io.weir.api.MessageSink;
import io.weir.api.internal.Quantities;
import io.weir.cli.call.Call;
import io.weir.cli.call.ElementNames;
import io.weir.cli.call.Option;
import io.weir.cli.call.WrongCall;
import io.weir.cli.console.Hangup;
import io.weir.cli.console.Stderr;
import io.weir.cli.console.Terminal;
import io.weir.cli.print.Printing;
import io.weir.cli.stats.ClosingLines;
import io.weir.cli.stats.MetricsServer;
import io.weir.cli.stats.Statistic;
import io.weir.cli.stats.StatsFile;
import io.weir.encoder.IpfixExporter;
import io.weir.transport.Transports;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Where a command's records and counters go. Nothing is created before {@link #open}. */
public final class Outputs {
    private static final Option TO = Option.of(
                    "--to",
                    "DEST",
                    "Export IPFIX instead of printing: to a path, -, udp://HOST[:PORT], tcp://, tls://, dtls://, sctp://"
                            + " or kafka://HOST:PORT/TOPIC. Settings follow as ?name=value&... Repeatable.")
            .repeatable();
    public static final Option FLUSH_TIMEOUT = Option.of(
            "--flush-timeout",
            "TIME",
            "How long to wait for the destinations at the end. Default: 10s after a signal, else 30s without progress.");
    private static final Option STATS = Option.of("--stats", "FILE", "Write the final counters as one JSON object.");
    private static final Option METRICS = Option.of(
            "--metrics", "[HOST:]PORT", "Serve Prometheus metrics at /metrics, on loopback unless a host is given.");
    public static final List<Option> OPTIONS = options();

    /** For a command that prints by itself, and gives a consumer for the case that it exports nothing. */
    public static final List<Option> EXPORTING = List.of(TO, FLUSH_TIMEOUT, STATS, METRICS);

    /** Datagrams a second that common collectors take with their stock receive buffers. */
    private static final int PACE = 2000;

    private final Call call;
    private final Printing printing;
    private final @Nullable Exporter consumer;
    private final List<Destination> destinations = new ArrayList<>();
    private final IpfixExporter.Builder ipfix = IpfixExporter.builder();
    private final @Nullable Path stats;
    private final @Nullable InetSocketAddress metricsAddress;
    private final List<MessageSink> sinks = new CopyOnWriteArrayList<>();
    private final List<MultiCollector> families = new ArrayList<>();
    private @Nullable MetricsServer metrics;
    private volatile Supplier<List<Statistic>> upstream = List::of;
    private volatile LongSupplier lostUpstream = () -> 0;
    private boolean canWait;
    private long notSent;

    public Outputs(Call call) {
        this(call, null);
    }

    /** With a {@code consumer}, records go there in place of being printed. */
    public Outputs(Call call, @Nullable Exporter consumer) {
        this.call = call;
        this.consumer = consumer;
        printing = new Printing(call);
        Option asked = consumer == null ? printing.asked() : null;
        boolean printingWins = asked != null && !call.isFromFile(asked) && call.isFromFile(TO);
        if (call.has(TO) && !printingWins) {
            destinations.addAll(call.parseAll(TO, Destination::parse));
            if (asked != null && call.isFromFile(asked) == call.isFromFile(TO)) {
                throw call.wrong(asked, "nothing is printed with --to; drop one, or read the export with 'weir dump'");
            }
        } else if (consumer == null) {
            call.writes("-");
        }
        for (Destination destination : destinations) {
            claimFiles(destination);
        }
        call.apply(FLUSH_TIMEOUT, text -> {
            Duration time = Quantities.duration(FLUSH_TIMEOUT.key(), text);
            ipfix.closeTimeout(time);
            call.allowToStop(time);
        });
        stats = call.output(STATS);
        metricsAddress = call.has(METRICS)
                ? call.parseAll(METRICS, MetricsServer::address).get(0)
                : null;
    }

    private static List<Option> options() {
        List<Option> all = new ArrayList<>(List.of(TO));
        all.addAll(Printing.OPTIONS);
        all.addAll(List.of(FLUSH_TIMEOUT, STATS, METRICS));
        return List.copyOf(all);
    }

    /** Says that the input can wait, as files do. Datagrams are then paced. */
    public Outputs paced() {
        canWait = true;
        return this;
    }

    /** Reads the columns to print, if there are any. */
    public void loadColumns(ElementNames names) {
        if (destinations.isEmpty()) {
            printing.loadColumns(names);
        }
    }

    public boolean exports() {
        return !destinations.isEmpty();
    }

    public boolean printsOnTerminal() {
        return consumer == null && destinations.isEmpty() && Terminal.hasOutput();
    }

    /** Adds counters from in front of the exporter to the statistics and metrics. Any thread may ask for them. */
    public void alsoCount(Supplier<List<Statistic>> counters) {
        upstream = counters;
    }

    /** Adds metrics with labels of their own, before {@link #open}. Returns whether any metrics are served. */
    public boolean alsoServe(MultiCollector more) {
        families.add(more);
        return metricsAddress != null;
    }

    /** Adds records that never reached the exporter to those that it could not send. */
    public void alsoLost(LongSupplier records) {
        lostUpstream = records;
    }

    /** Gives an exporter of IPFIX if there is a destination, or else a printer. */
    public Exporter open(Function<OutputStream, Exporter> forPeople) throws IOException {
        // From here on, a signal must wait for what is opened to be closed.
        call.onStop(() -> {});
        if (!canWait || call.readsPipe()) {
            Hangup.handle(() -> sinks.forEach(MessageSink::reopen));
        }
        if (stats != null) {
            StatsFile.checkWritable(stats);
        }
        if (metricsAddress != null) {
            metrics = new MetricsServer(metricsAddress);
        }
        Exporter exporter;
        if (!destinations.isEmpty()) {
            exporter = openIpfix();
        } else {
            exporter = consumer != null ? consumer : printing.open(forPeople);
        }
        call.onDeadline(exporter::stopBy);
        if (metrics != null) {
            families.forEach(metrics::add);
            metrics.serve(() -> upstream.get(), () -> counters(exporter));
        }
        return exporter;
    }

    /** Sums up once the exporter is closed, and then fails as {@link #requireAllSent} does. */
    public void finish(Exporter exporter) throws IOException {
        summarize(exporter);
        requireAllSent();
    }

    /** Prints the exporter's counters and writes the statistics, whether or not closing it went well. */
    public void summarize(Exporter exporter) throws IOException {
        ExportCounters counters = counters(exporter);
        if (consumer == null || exports()) {
            Stderr.note(ClosingLines.of(counters));
        }
        if (stats != null) {
            StatsFile.write(upstream.get(), counters, stats, call.out());
        }
        notSent = counters.notSentRecords();
        for (int i = 0; i < sinks.size(); i++) {
            if (sinks.get(i) instanceof StdoutExport piped && piped.readerLeft()) {
                notSent -= counters.destinations().get(i).notSentRecords();
            }
        }
    }

    /** Fails a run that could have waited for its destinations, if the summary showed lost records. */
    public void requireAllSent() throws IOException {
        if (canWait && notSent > 0) {
            throw new IOException(ClosingLines.count(notSent, "record") + " could not be sent");
        }
    }

    private ExportCounters counters(Exporter exporter) {
        ExportCounters own = exporter.counters();
        long lost = lostUpstream.getAsLong();
        List<ExportCounters.PerDestination> each = new ArrayList<>();
        for (ExportCounters.PerDestination to : own.destinations()) {
            each.add(new ExportCounters.PerDestination(
                    to.name(),
                    to.connected(),
                    to.sentMessages(),
                    to.sentRecords(),
                    to.queuedRecords(),
                    to.notSentRecords() + lost));
        }
        return new ExportCounters(own.records() + lost, own.notSentRecords() + lost * Math.max(1, each.size()), each);
    }

    private Exporter openIpfix() throws IOException {
        for (Destination destination : destinations) {
            MessageSink sink = openSink(canWait ? destination.withDefaultRate(PACE) : destination);
            if (destination.scheme() == Destination.Scheme.STDOUT) {
                sink = new StdoutExport(sink, call.standardOutput(), destinations.size() == 1);
            }
            sinks.add(sink);
            ipfix.to(sink);
        }
        return ipfix.build();
    }

    private static MessageSink openSink(Destination destination) throws IOException {
        try {
            return Transports.open(destination);
        } catch (IllegalArgumentException e) {
            // Only Kafka's client or a plug-in knows which of its settings are wrong.
            throw new WrongCall("--to " + e.getMessage());
        }
    }

    private void claimFiles(Destination destination) {
        if (destination.scheme() == Destination.Scheme.FILE) {
            call.writes(destination.path());
            checkName(destination);
        } else if (destination.scheme() == Destination.Scheme.STDOUT) {
            if (Terminal.hasOutput()) {
                throw call.wrong(TO, "IPFIX is binary, and standard output is a terminal; add a pipe or name a file");
            }
            call.writes("-");
        }
        for (var pem : List.of(destination.ca(), destination.cert(), destination.key())) {
            if (pem.isPresent()) {
                call.reads(pem.get().toString());
            }
        }
    }

    /** Speaks up about a file's name that was hardly meant as it is taken. */
    private void checkName(Destination file) {
        String name = file.toString();
        if (List.of("udp", "tcp", "tls", "dtls", "sctp", "kafka").contains(name.toLowerCase(Locale.ROOT))) {
            throw call.wrong(TO, "write " + name + "://HOST:PORT, or ./" + name + " for a file of that name");
        }
        if (name.endsWith(".json") || name.endsWith(".csv")) {
            Stderr.warning(file + " will hold binary IPFIX; for text, use --json or --csv > FILE instead of --to");
        }
        if (file.rotate().isEmpty() && file.path().contains("%") && file.path().matches(".*%[YymdjHMSFTs].*")) {
            Stderr.warning(
                    file + " is taken as it stands; to have the time filled in, add a setting such as ?rotate=5m");
        }
    }
}
