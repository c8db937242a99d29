package io.weir.collector.internal.read;

import io.weir.api.ElementRegistry;
import io.weir.api.Exporter;
import io.weir.api.FieldSpecifier;
import io.weir.api.internal.LongMap;
import io.weir.api.internal.RecordView;
import io.weir.api.internal.Suggestions;
import io.weir.collector.ReadCounters;
import io.weir.collector.ReadProblem;
import io.weir.collector.internal.origin.Origins;
import java.io.IOException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What the sessions of one reader share: settings, counters, templates and working space. */
public final class Decoder {
    private static final int MAX_LIST_ELEMENTS = 256;

    final ElementRegistry registry;
    final int maxTemplates;
    final boolean forwarding;
    final TemplatePool pool;
    final Expander expander;
    final RecordView record = new RecordView();
    final Conversion.Workspace workspace = new Conversion.Workspace();
    final EarlySets earlySets = new EarlySets();
    final StoredTimes.Source capturingHost = new StoredTimes.Source();
    final StoredTimes storedTimes;
    final Origins origins;

    private final Exporter exporter;
    private final ReaderClock clock;
    private final Consumer<ReadProblem> listener;
    private final long[] problems = new long[ReadProblem.Kind.values().length];
    private final LongMap<ListElement> listElements = new LongMap<>();
    private @Nullable ReceivedTemplate netFlow5Flows;
    private @Nullable ReceivedTemplate netFlow5Sampling;
    private long messages;
    private long records;
    private long templates;
    private long missedRecords;
    private long versions;

    private record ListElement(long version, FieldSpecifier field) {}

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
        clock = new ReaderClock(exporter, forwarding, earlySets::expire);
        storedTimes = new StoredTimes(clock);
        origins = new Origins(exporter, detail -> report(ReadProblem.Kind.LIMIT, "forwarding", -1, detail));
    }

    public ReaderClock clock() {
        return clock;
    }

    /** Hands on what is held back only to see what follows it. */
    public void release() {
        storedTimes.releaseAll();
        origins.flush();
    }

    public void flush() {
        release();
        exporter.flush();
    }

    public void close() throws IOException {
        try (exporter) {
            release();
            earlySets.giveUpAll();
        }
    }

    ReceivedTemplate netFlow5Flows() {
        if (netFlow5Flows == null) {
            netFlow5Flows = NetFlowFields.flows5();
        }
        return netFlow5Flows;
    }

    ReceivedTemplate netFlow5Sampling() {
        if (netFlow5Sampling == null) {
            netFlow5Sampling = NetFlowFields.sampling5();
        }
        return netFlow5Sampling;
    }

    /** A number that no domain's elements have had as their version. */
    long newVersion() {
        return ++versions;
    }

    /** The element of a basicList, from a cache, as it is asked for with every list. */
    FieldSpecifier listElement(Elements elements, long enterprise, int id, int length) {
        long key = ReceivedTemplate.pack(enterprise, id, length);
        ListElement cached = listElements.get(key);
        if (cached == null || cached.version != elements.version()) {
            if (listElements.size() == MAX_LIST_ELEMENTS) {
                listElements.clear();
            }
            cached = new ListElement(elements.version(), Elements.fit(elements.find(enterprise, id), length, true));
            listElements.put(key, cached);
        }
        return cached.field;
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
