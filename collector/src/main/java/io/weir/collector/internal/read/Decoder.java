package io.weir.collector.internal.read;

import io.weir.api.ElementRegistry;
import io.weir.api.Exporter;
import io.weir.api.internal.RecordView;
import io.weir.api.internal.Suggestions;
import io.weir.collector.ReadCounters;
import io.weir.collector.ReadProblem;
import java.util.function.Consumer;

/** What the sessions of one reader share: settings, counters, templates and working space. */
public final class Decoder {
    final ElementRegistry registry;
    final int maxTemplates;
    final boolean forwarding;
    final TemplatePool pool;
    final Expander expander;
    final RecordView record = new RecordView();

    private final Exporter exporter;
    private final Consumer<ReadProblem> listener;
    private final long[] problems = new long[ReadProblem.Kind.values().length];
    private long messages;
    private long records;
    private long templates;
    private long missedRecords;

    public Decoder(
            Exporter exporter,
            ElementRegistry registry,
            Consumer<ReadProblem> listener,
            int maxTemplates,
            boolean forwarding) {
        this.exporter = exporter;
        this.registry = registry;
        this.listener = listener;
        this.maxTemplates = maxTemplates;
        this.forwarding = forwarding;
        pool = new TemplatePool(exporter);
        expander = new Expander(pool, forwarding);
    }

    public Exporter exporter() {
        return exporter;
    }

    @SuppressWarnings("EnumOrdinal") // The index never leaves this class.
    public void report(ReadProblem.Kind kind, String source, long offset, String detail) {
        synchronized (this) {
            problems[kind.ordinal()]++;
        }
        listener.accept(new ReadProblem(kind, Suggestions.printable(source), offset, Suggestions.printable(detail)));
    }

    synchronized void countMessage(int itsRecords, int itsTemplates, long missedBefore) {
        messages++;
        records += itsRecords;
        templates += itsTemplates;
        missedRecords += missedBefore;
    }

    @SuppressWarnings("EnumOrdinal")
    public synchronized ReadCounters counters() {
        return new ReadCounters(
                messages,
                records,
                templates,
                problems[ReadProblem.Kind.NO_TEMPLATE.ordinal()],
                problems[ReadProblem.Kind.DAMAGED.ordinal()],
                problems[ReadProblem.Kind.LIMIT.ordinal()],
                problems[ReadProblem.Kind.SEQUENCE_GAP.ordinal()],
                missedRecords);
    }
}
