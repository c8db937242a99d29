package io.weir.cli.parts;

import io.weir.api.DataRecord;
import io.weir.api.Exporter;
import io.weir.api.ForwardingExporter;
import io.weir.api.Template;
import io.weir.api.internal.LongMap;
import io.weir.api.internal.RecordView;
import io.weir.api.internal.query.ColumnReader;
import io.weir.cli.console.Stderr;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/**
 * A stage behind a reader that makes one record of the parts of a split one. No part says that another follows, so a
 * record with a {@code flowId} and lists waits for the next record of its domain, or for a flush.
 */
public final class PartJoiner extends ForwardingExporter {
    private static final int MOST_DOMAINS = 256;
    private static final int MOST_OCTETS = 4 << 20;

    private final boolean listening;
    private final ColumnReader columns = new ColumnReader(List.of());
    private final LongMap<Waiting> byDomain = new LongMap<>();
    private final List<Waiting> all = new ArrayList<>();

    /** Of all later parts that wait. */
    private int laterOctets;

    private boolean warned;

    private static final class Waiting {
        final HeldRecord first = new HeldRecord();
        final List<RecordView> parts = new ArrayList<>();
        long flowId;
        boolean grewSinceFlush;
    }

    /** A {@code listening} reader flushes at fixed times, also between two parts, so a flow waits for one more. */
    public PartJoiner(Exporter next, boolean listening) {
        super(next);
        this.listening = listening;
    }

    @Override
    public boolean export(DataRecord next) {
        RecordView record = RecordView.of(next);
        Waiting waiting = all.isEmpty() ? null : byDomain.get(record.domain());
        boolean maySplit = record.layout().hasLists()
                && record.template().scopeCount() == 0
                && columns.moveTo(record)
                && columns.flowId() != 0;
        if (maySplit && waiting != null && continues(waiting, record)) {
            laterOctets += length(record);
            waiting.parts.add(record.copy());
            waiting.grewSinceFlush = true;
            return true;
        }
        if (waiting != null) {
            release(waiting);
        }
        if (!maySplit) {
            return next().export(record);
        } else if (columns.isLaterPart()) {
            warn("they did not all arrive, or not together");
            return next().export(record);
        }
        hold(record, waiting);
        return true;
    }

    private boolean continues(Waiting waiting, RecordView record) {
        return !waiting.parts.isEmpty()
                && waiting.flowId == columns.flowId()
                && columns.isLaterPart()
                && waiting.parts
                        .get(0)
                        .template()
                        .fields()
                        .equals(record.template().fields())
                && laterOctets < MOST_OCTETS;
    }

    private void hold(RecordView record, @Nullable Waiting known) {
        Waiting waiting = known != null ? known : addDomain(record.domain());
        waiting.parts.add(waiting.first.hold(record));
        waiting.flowId = columns.flowId();
        waiting.grewSinceFlush = true;
    }

    private Waiting addDomain(long domain) {
        if (all.size() == MOST_DOMAINS) {
            releaseAll();
            all.clear();
            byDomain.clear();
        }
        Waiting waiting = new Waiting();
        all.add(waiting);
        byDomain.put(domain, waiting);
        return waiting;
    }

    private void release(Waiting waiting) {
        List<RecordView> parts = waiting.parts;
        try {
            if (parts.size() == 1) {
                next().export(parts.get(0));
            } else if (parts.size() > 1) {
                parts.stream().skip(1).forEach(part -> laterOctets -= length(part));
                joined(parts).forEach(next()::export);
            }
        } finally {
            parts.clear();
        }
    }

    private List<RecordView> joined(List<RecordView> parts) {
        try {
            return List.of(JoinedRecord.of(parts));
        } catch (IllegalArgumentException | IllegalStateException e) {
            warn(String.valueOf(e.getMessage()));
            return parts;
        }
    }

    private static int length(RecordView record) {
        return record.end() - record.start();
    }

    private void warn(String reason) {
        if (!warned) {
            warned = true;
            Stderr.warning("the parts of a flow that was split over several records cannot be joined: " + reason
                    + "; its lists are incomplete, and its later parts have 0 packets");
        }
    }

    /** Hands on all that waits, as at the end of a file. */
    public void releaseAll() {
        all.forEach(this::release);
    }

    @Override
    public void withdraw(Template template) {
        releaseAll();
        super.withdraw(template);
    }

    @Override
    public void flush() {
        for (Waiting waiting : all) {
            if (!listening || !waiting.grewSinceFlush) {
                release(waiting);
            }
            waiting.grewSinceFlush = false;
        }
        super.flush();
    }

    @Override
    public CompletionStage<Boolean> confirm() {
        releaseAll();
        return super.confirm();
    }

    @Override
    @SuppressWarnings("try") // It is closed whatever the last flows throw.
    public void close() throws IOException {
        try (Exporter next = next()) {
            releaseAll();
        }
    }
}
