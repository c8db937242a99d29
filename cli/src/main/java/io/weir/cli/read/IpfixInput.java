package io.weir.cli.read;

import io.weir.api.Deadline;
import io.weir.api.ElementRegistry;
import io.weir.api.Exporter;
import io.weir.api.internal.Failures;
import io.weir.api.internal.Secrets;
import io.weir.api.internal.Url;
import io.weir.api.internal.file.SniffedStream;
import io.weir.cli.call.Call;
import io.weir.cli.call.ElementNames;
import io.weir.cli.call.Option;
import io.weir.cli.call.WrongCall;
import io.weir.cli.console.Stderr;
import io.weir.cli.exports.ExportFiles;
import io.weir.cli.extension.ExtensionOptions;
import io.weir.cli.output.Outputs;
import io.weir.cli.parts.FlowConsumer;
import io.weir.cli.parts.PartJoiner;
import io.weir.cli.stage.StageOptions;
import io.weir.cli.stats.ClosingLines;
import io.weir.cli.stats.Statistic;
import io.weir.collector.IpfixListener;
import io.weir.collector.IpfixReader;
import io.weir.collector.ReadCounters;
import io.weir.collector.RecordPrinter;
import io.weir.kafka.KafkaSource;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** The exports that a command's operands name: files, captures, or one URL to listen on. */
public final class IpfixInput implements Closeable {
    public static final Option ELEMENTS = Option.of(
                    "--elements",
                    "FILE",
                    "Load element names and types from a file in IANA's XML or CSV format. Repeatable.")
            .repeatable();
    private static final Option ORIGIN =
            Option.flag("--origin", "Add the sender to each record, as originalExporterIPv4Address or its IPv6 twin.");
    public static final Option MAX_SESSIONS =
            Option.of("--max-sessions", "N", "The most exporters to listen to at once. Default: 1024.");
    public static final List<Option> LISTENING = List.of(ORIGIN, MAX_SESSIONS);

    private final Call call;
    private final List<Path> files = new ArrayList<>();
    private final List<Path> elementFiles;
    private final List<String> failures = new ArrayList<>();
    private ElementRegistry elements = ElementRegistry.iana();
    private @Nullable IpfixListener listener;
    private @Nullable KafkaSource kafka;
    private @Nullable Peeked peeked;
    private @Nullable PartJoiner joiner;
    private boolean senders;
    private volatile @Nullable IpfixReader reader;
    private volatile @Nullable InputFile reading;
    private volatile @Nullable Deadline deadline;

    private record Peeked(InputFile file, SniffedStream content) {}

    /** Checks the call and declares its files. */
    public IpfixInput(Call call) {
        this.call = call;
        elementFiles = call.parseAll(ELEMENTS, call::reads);
        if (!isLive()) {
            call.operands().forEach(file -> files.add(call.reads(file)));
        } else if (call.operands().size() > 1) {
            throw new WrongCall("give either files or one URL to listen on");
        }
    }

    public boolean isLive() {
        return call.operands().stream().anyMatch(Url::isUrl);
    }

    /** Opens the only file, a pipe that cannot be read twice, to tell its kind. It is later read from its start. */
    public SniffedStream peek() throws IOException {
        InputFile pipe = new InputFile(files.get(0), () -> {
            IpfixReader opened = reader;
            if (opened != null) {
                opened.flush();
            }
        });
        peeked = new Peeked(pipe, SniffedStream.open(pipe));
        return peeked.content;
    }

    /** Makes reads of the peeked pipe fail, even one that waits. Any thread may call it. */
    public void abandonPeeked() {
        Objects.requireNonNull(peeked).file.abandon();
    }

    /** Has a listener add the sender to each record, as {@code --origin} does. */
    public IpfixInput withSenders() {
        senders = true;
        return this;
    }

    /** Loads the elements and binds the URL, which should come before any output is created. */
    public IpfixInput open() throws IOException {
        for (Path file : elementFiles) {
            elements = elements.with(file);
        }
        String url = call.operands().get(0);
        try {
            if (url.startsWith("kafka://")) {
                if (call.flag(ORIGIN)) {
                    throw call.wrong(ORIGIN, "Kafka does not tell who sent a record");
                }
                kafka = KafkaSource.open(url);
            } else if (isLive()) {
                listener = IpfixListener.builder()
                        .origin(senders || call.flag(ORIGIN))
                        .maxSessions((int) call.number(MAX_SESSIONS, 1, 1_000_000, 1024))
                        .open(url);
            }
        } catch (IllegalArgumentException e) {
            throw new WrongCall(String.valueOf(e.getMessage()));
        }
        return this;
    }

    /**
     * Reads to the end, or listens until the command is stopped; then closes the exporter and sums up.
     *
     * @throws IOException if the exporter failed, or some file could not be read in full
     */
    public void drainTo(Exporter output, StageOptions stages) throws IOException {
        Exporter chain = stages.inFrontOf(output);
        // Rules count the parts of a record once by themselves, and must get each in its own interval.
        boolean joins = output instanceof FlowConsumer && !stages.hasRules();
        joiner = joins ? new PartJoiner(chain, isLive()) : null;
        drain(joiner != null ? joiner : chain, !(output instanceof RecordPrinter && stages.leavesRecordsAlone()));
    }

    /** The same with no stages. Each exporter has an observation domain of its own. */
    public void drainTo(Exporter output) throws IOException {
        drain(output, true);
    }

    /** A number that rises whenever records are missed or cannot be read. */
    public long lostOnTheWay() {
        IpfixReader opened = reader;
        ReadCounters read = opened == null ? null : opened.counters();
        return read == null ? 0 : read.missedRecords() + read.setsWithoutTemplate() + read.damaged();
    }

    private void drain(Exporter output, boolean forwarding) throws IOException {
        IpfixReader opened =
                IpfixReader.builder().elements(elements).forwarding(forwarding).build(output);
        reader = opened;
        try (opened) {
            // A command that only prints files has nothing to flush, and may end at once.
            if (call.catchesSignals()) {
                call.onDeadline(this::stopBy);
            }
            if (listener != null) {
                call.onStop(listener::stop);
                Stderr.note("listening on " + listener);
                listener.run(opened);
            } else if (kafka != null) {
                call.onStop(kafka::stop);
                Stderr.note("listening on " + Secrets.without(call.operands().get(0)));
                kafka.run(opened);
            } else {
                readFiles(opened);
            }
        }
        call.out().flush();
        ReadCounters read = opened.counters();
        if (read.messages() > 0 || failures.isEmpty()) {
            Stderr.note(summary(read));
        }
        if (!isLive() && failures.isEmpty() && read.damaged() + read.refused() > 0) {
            failures.add("some of the input was skipped, as the warnings say; all the rest was read");
        }
        if (!failures.isEmpty()) {
            throw new IOException(String.join("\n", failures));
        }
    }

    /** IANA's elements and, once this is open, those of {@code --elements}. */
    public ElementRegistry elements() {
        return elements;
    }

    /** The names that a question may use, once this is open. */
    public ElementNames names() {
        return new ElementNames(() -> ExtensionOptions.withElements(elements, call), () -> DescribedElements.in(files));
    }

    /** For {@link Outputs#alsoCount}. */
    public List<Statistic> counters() {
        IpfixReader opened = reader;
        ReadCounters read = opened == null ? new ReadCounters(0, 0, 0, 0, 0, 0, 0, 0) : opened.counters();
        List<Statistic> counters = new ArrayList<>(List.of(
                Statistic.total("receivedMessages", read.messages(), "IPFIX and NetFlow messages that were read."),
                Statistic.total("receivedRecords", read.records(), "Data records that were read, options records too."),
                Statistic.total(
                        "setsWithoutTemplate", read.setsWithoutTemplate(), "Sets skipped for lack of a template."),
                Statistic.total(
                        "damaged", read.damaged(), "Messages, sets, templates and records that were malformed."),
                Statistic.total("refused", read.refused(), "Definitions and sessions that were past a limit."),
                Statistic.total("sequenceGaps", read.sequenceGaps(), "Sequence numbers that were not the expected."),
                Statistic.balance(
                        "missedRecords", read.missedRecords(), "Records that were sent and have not arrived.")));
        droppedDatagrams()
                .ifPresent(count -> counters.add(Statistic.total(
                        "droppedDatagrams", count, "Datagrams that the system dropped as the socket was full.")));
        return counters;
    }

    private OptionalLong droppedDatagrams() {
        return listener == null ? OptionalLong.empty() : listener.droppedDatagrams();
    }

    @Override
    public void close() throws IOException {
        if (listener != null) {
            listener.close();
        }
        if (kafka != null) {
            kafka.close();
        }
    }

    /** Opens a file or, for {@code -}, standard input. */
    public static InputStream stream(Path file) throws IOException {
        try {
            return file.toString().equals("-") ? System.in : Files.newInputStream(file);
        } catch (IOException e) {
            throw new IOException("cannot read " + file + ": " + Failures.reason(e), e);
        }
    }

    public static String name(Path file) {
        return file.toString().equals("-") ? "standard input" : file.toString();
    }

    private void readFiles(IpfixReader opened) {
        try (ExportFiles exports = new ExportFiles(opened)) {
            for (Path file : files) {
                if (!readFile(file, exports, opened)) {
                    break;
                }
                if (joiner != null) {
                    joiner.releaseAll();
                }
            }
        } catch (IOException e) {
            failures.add(String.valueOf(e.getMessage()));
        }
    }

    /** Returns false if the command was stopped. A bad file does not keep the others from being read. */
    private boolean readFile(Path file, ExportFiles exports, IpfixReader opened) {
        try (InputFile in = peeked == null ? new InputFile(file, opened::flush) : peeked.file) {
            reading = in;
            Deadline running = deadline;
            if (running != null) {
                in.stopBy(running);
            }
            exports.read(peeked == null ? in : peeked.content, name(file));
        } catch (IOException e) {
            InputFile last = reading;
            if (last != null && last.wasCutShort()) {
                failures.add("stopped before the end of the input");
                return false;
            }
            failures.add(String.valueOf(e.getMessage()));
        }
        return true;
    }

    private void stopBy(Deadline end) {
        deadline = end;
        Objects.requireNonNull(reader).stopBy(end);
        InputFile in = reading;
        if (in != null) {
            in.stopBy(end);
        }
    }

    private String summary(ReadCounters read) {
        return "read " + ClosingLines.count(read.records(), "record") + " and "
                + ClosingLines.count(read.templates(), "template")
                + " in " + ClosingLines.count(read.messages(), "message")
                + unlessZero(read.setsWithoutTemplate(), "set", " without a template")
                + unlessZero(read.damaged(), "damaged part", "")
                + unlessZero(read.refused(), "refusal", " at a limit")
                + unlessZero(read.sequenceGaps(), "sequence gap", "")
                + unlessZero(read.missedRecords(), "record", " missed")
                + unlessZero(droppedDatagrams().orElse(0), "datagram", " dropped by the system");
    }

    private static String unlessZero(long number, String noun, String rest) {
        return number == 0 ? "" : "; " + ClosingLines.count(number, noun) + rest;
    }
}
