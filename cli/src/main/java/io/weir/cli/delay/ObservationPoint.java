package io.weir.cli.delay;

import io.weir.api.Exporter;
import io.weir.api.internal.Failures;
import io.weir.api.internal.file.FileKind;
import io.weir.api.internal.file.SniffedStream;
import io.weir.cli.call.Call;
import io.weir.cli.call.Option;
import io.weir.cli.console.Stderr;
import io.weir.cli.read.IpfixInput;
import io.weir.collector.IpfixReader;
import io.weir.metering.FlowMeter;
import io.weir.metering.PacketHash;
import io.weir.metering.PacketSource;
import io.weir.metering.Selector;
import io.weir.metering.extension.Delay;
import io.weir.metering.source.CaptureFilter;
import io.weir.metering.source.Captures;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One operand of {@code weir delay}: an IPFIX file, or a capture, which is metered as {@code --with delay} would. */
final class ObservationPoint implements Closeable {
    private static final Option FILTER = Option.of("--filter", "BPF", "For captures: read only what this matches.");
    private static final Option SELECT = Option.of(
                    "--select", "SPEC", "For captures: match only a sample, such as hash:1/100. Repeatable.")
            .repeatable();
    private static final Option DIGEST =
            Option.of("--digest", "SETTINGS", "For captures: any of init=N,offset=N,size=N,checksum=zero|keep.");
    static final List<Option> OPTIONS = List.of(FILTER, SELECT, DIGEST);

    /** The matcher joins a flow's records again, so the meter need hold little. */
    private static final Duration TIMEOUT = Duration.ofSeconds(1);

    private static final int MAX_FLOWS = 65_536;

    private final Call call;
    private final Path file;
    private final FlowMeter.Builder meter;
    private InputStream stored = InputStream.nullInputStream();
    private InputStream in = InputStream.nullInputStream();
    private boolean ipfix;
    private @Nullable CaptureFilter filter;
    private @Nullable IOException shortfall;

    ObservationPoint(Call call, String operand) {
        this.call = call;
        file = call.reads(operand);
        meter = FlowMeter.builder()
                .activeTimeout(TIMEOUT)
                .idleTimeout(TIMEOUT)
                .maxFlows(MAX_FLOWS)
                .threads(1);
        meter.with(Delay.using(call.parse(DIGEST, PacketHash.DIGEST::with, PacketHash.DIGEST)));
        call.apply(SELECT, text -> meter.select(Selector.parse(text)));
    }

    /** Finds out which kind of file it is. */
    void open() throws IOException {
        stored = IpfixInput.stream(file);
        try {
            SniffedStream content = SniffedStream.open(stored);
            in = content;
            // Anything else goes to the reader of captures, which says what it is.
            ipfix = content.kind() == FileKind.IPFIX;
        } catch (IOException e) {
            throw new IOException("cannot read " + file + ": " + Failures.reason(e), e);
        }
        if (ipfix && call.has(FILTER)) {
            throw call.wrong(FILTER, "it needs two captures, and " + IpfixInput.name(file) + " holds IPFIX");
        }
        try {
            filter = call.has(FILTER) ? CaptureFilter.compile(call.text(FILTER, "")) : null;
        } catch (IllegalArgumentException e) {
            throw call.wrong(FILTER, String.valueOf(e.getMessage()));
        }
    }

    /** Hands on all that can be read. Damage after the first record is kept for {@link #requireWhole}. */
    void readInto(Exporter matcher) throws IOException {
        boolean[] gotAny = {false};
        Exporter noting = record -> {
            gotAny[0] |= record.template().scopeCount() == 0;
            return matcher.export(record);
        };
        try {
            if (ipfix) {
                readExport(noting);
            } else {
                readCapture(noting);
            }
        } catch (IOException e) {
            if (!gotAny[0]) {
                throw e;
            }
            shortfall = e;
        }
    }

    void requireWhole() throws IOException {
        if (shortfall != null) {
            throw shortfall;
        }
    }

    /** The file's name, with its folders only where the other point has the same. */
    String shortName(ObservationPoint other) {
        Path name = file.getFileName();
        return IpfixInput.name(name == null || name.equals(other.file.getFileName()) ? file : name);
    }

    @Override
    public void close() throws IOException {
        in.close();
        stored.close();
    }

    private void readExport(Exporter matcher) throws IOException {
        IpfixReader reader = IpfixReader.to(matcher);
        reader.read(in, IpfixInput.name(file));
        if (reader.counters().missedRecords() + reader.counters().setsWithoutTemplate() > 0) {
            Stderr.warning("records are missing from " + IpfixInput.name(file) + ", so some of the loss may be false");
        }
        if (reader.counters().damaged() > 0) {
            throw new IOException(
                    "parts of " + IpfixInput.name(file) + " are damaged, so some of the loss may be false");
        }
    }

    private void readCapture(Exporter matcher) throws IOException {
        try (PacketSource capture =
                        Files.isRegularFile(file) && !file.toString().equals("-")
                                ? Captures.of(file)
                                : Captures.of(in, IpfixInput.name(file));
                FlowMeter running = meter.build(matcher)) {
            running.run(filter == null ? capture : filter.applyTo(capture));
        }
    }
}
