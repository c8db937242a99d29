package io.weir.cli.delay;

import io.weir.api.DataRecord;
import io.weir.api.Exporter;
import io.weir.api.Iana;
import io.weir.api.Statistics;
import io.weir.api.internal.Failures;
import io.weir.api.internal.file.FileKind;
import io.weir.api.internal.file.SniffedStream;
import io.weir.cli.call.Call;
import io.weir.cli.call.Option;
import io.weir.cli.console.Stderr;
import io.weir.cli.read.IpfixInput;
import io.weir.collector.IpfixReader;
import io.weir.collector.ReadCounters;
import io.weir.metering.FlowMeter;
import io.weir.metering.PacketHash;
import io.weir.metering.PacketSource;
import io.weir.metering.source.CaptureFilter;
import io.weir.metering.source.Captures;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An IPFIX file, or a capture, which is metered as {@code --with delay} would. Damage is kept for later. */
public final class ObservationPoint implements Closeable {
    static final Option FILTER = Option.of("--filter", "BPF", "For captures: read only what this matches.");

    private static final String OWN_DIGEST = "digest:";

    private final Call call;
    private final Path file;

    /** The observation domains that had flows. */
    private final Set<Long> domains = new LinkedHashSet<>();

    private long lastDomain = -1;
    private InputStream stored = InputStream.nullInputStream();
    private InputStream in = InputStream.nullInputStream();
    private boolean ipfix;
    private PacketHash digest = PacketHash.DIGEST;
    private @Nullable CaptureFilter filter;
    private @Nullable IOException shortfall;

    ObservationPoint(Call call, String operand) {
        this.call = call;
        file = call.reads(operand);
    }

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

    boolean isExport() {
        return ipfix;
    }

    /** That of an export which has been read. If it does not say, it is taken to be the RFC's. */
    PacketHash digest() {
        return digest;
    }

    void readExport(Exporter matcher) throws IOException {
        try (matcher) {
            IpfixReader reader = IpfixReader.to(noting(matcher));
            try {
                reader.read(in, IpfixInput.name(file));
            } catch (IOException e) {
                fallShort(e);
            }
            ReadCounters read = reader.counters();
            if (read.damaged() > 0 && shortfall == null) {
                fallShort(new IOException("parts of " + IpfixInput.name(file) + " are damaged"));
            }
            long missed = read.missedRecords() + read.setsWithoutTemplate();
            if (missed > 0) {
                Stderr.warning("records are missing from " + IpfixInput.name(file) + ", so packets that they may have"
                        + " listed are unmatched, and not lost");
            }
            if (missed > 0 || shortfall != null) {
                domains.forEach(domain -> reportMissing(matcher, domain, Math.max(1, missed)));
            }
        }
    }

    /** Tells the matcher in the way in which an exporter would. */
    private static void reportMissing(Exporter matcher, long domain, long records) {
        matcher.newWriter()
                .domain(domain)
                .begin(Statistics.EXPORTING_RELIABILITY)
                .unsigned(0)
                .unsigned(records)
                .unsigned(0)
                .unsigned(0)
                .epochMillis(0)
                .epochMillis(0)
                .commit();
    }

    void readCapture(FlowMeter.Builder meter, Exporter matcher) throws IOException {
        try (matcher;
                PacketSource capture =
                        Files.isRegularFile(file) && !file.toString().equals("-")
                                ? Captures.of(file)
                                : Captures.of(in, IpfixInput.name(file));
                FlowMeter running = meter.build(noting(matcher))) {
            running.run(filter == null ? capture : filter.applyTo(capture));
        } catch (IOException e) {
            fallShort(e);
        }
    }

    private Exporter noting(Exporter matcher) {
        return record -> {
            if (record.template().scopeCount() > 0) {
                noteDigest(record);
            } else if (record.domain() != lastDomain) {
                lastDomain = record.domain();
                domains.add(lastDomain);
            }
            return matcher.export(record);
        };
    }

    private void noteDigest(DataRecord report) {
        int field = report.indexOf(Iana.SELECTOR_NAME);
        boolean isText =
                field >= 0 && report.template().fields().get(field).element().type() == Iana.SELECTOR_NAME.type();
        if (isText && report.string(field).startsWith(OWN_DIGEST)) {
            try {
                digest = PacketHash.DIGEST.with(report.string(field).substring(OWN_DIGEST.length()));
            } catch (IllegalArgumentException e) {
                Stderr.warning(
                        IpfixInput.name(file) + " has a digest that this version cannot take: " + e.getMessage());
            }
        }
    }

    private void fallShort(IOException cause) throws IOException {
        if (domains.isEmpty()) {
            throw cause;
        }
        shortfall = cause;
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
}
