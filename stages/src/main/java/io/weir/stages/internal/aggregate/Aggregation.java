package io.weir.stages.internal.aggregate;

import io.weir.api.Exporter;
import io.weir.api.InformationElement;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.api.internal.RecordView;
import java.lang.System.Logger.Level;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Applies rules to flows, and holds the aggregates until they are exported. For one thread at a time. */
@SuppressWarnings("NonAtomicVolatileUpdate") // One thread writes at a time.
public final class Aggregation {
    /** The most octets that strings, octet arrays and egress lists take in all aggregates together. */
    private static final long MAX_BLOB_OCTETS = 64 << 20;

    /** The most words in the rows of one rule, far enough from the limit of an array for it to double. */
    private static final int MAX_WORDS = 1 << 29;

    /** More templates than this are compiled again when they come back. */
    private static final int MAX_TEMPLATES = 4096;

    /** A rule at work. */
    private static final class Table {
        final Rule rule;
        final Format format;
        final Rows rows;
        final long[] flow;
        final @Nullable Table preceding;

        /** Whether the rule saw the current flow and did not match it, which is when those after it see it. */
        boolean passedOn;

        /** The fewest elements that the rule names and a template has lacked. */
        @Nullable
        List<InformationElement> lacking;

        boolean warned;

        Table(Rule rule, Format format, @Nullable Table preceding) {
            this.rule = rule;
            this.format = format;
            this.preceding = preceding;
            rows = new Rows(format.keyMask.length, format.width);
            flow = new long[format.width];
        }
    }

    private final Table[] tables;
    private final int maxAggregates;
    private final StartUps startUps = new StartUps();
    private final Blobs blobs = new Blobs();
    private final Map<Template, Binding[]> bindings = new HashMap<>();

    /** A writer belongs to one thread, and the last aggregates often leave on another. */
    @SuppressWarnings("ThreadLocalUsage")
    private final ThreadLocal<RecordWriter> writers;

    private int size;

    // Any thread may read these.
    private volatile long exported;
    private volatile long exportedEarly;

    /** Takes the rules in the order of {@link Chains#inOrder}. */
    public Aggregation(List<Rule> rules, int maxAggregates, long enterprise, Exporter next) {
        writers = ThreadLocal.withInitial(next::newWriter);
        tables = new Table[rules.size()];
        List<String> names = new ArrayList<>();
        int most = maxAggregates;
        for (Rule rule : rules) {
            int preceding = names.indexOf(rule.precedingRule());
            Format format = new Format(rule, enterprise, next.maxMessage());
            tables[names.size()] = new Table(rule, format, preceding < 0 ? null : tables[preceding]);
            names.add(rule.name());
            most = Math.min(most, MAX_WORDS / format.width);
        }
        this.maxAggregates = most;
    }

    /** Offers a flow to the rules, and returns whether any matched it. */
    public boolean add(RecordView record) {
        Binding[] bound = bindings.get(record.template());
        if (bound == null) {
            bound = bind(record.template());
        }
        boolean matched = false;
        for (int i = 0; i < tables.length; i++) {
            Table table = tables[i];
            boolean sees = table.preceding == null || table.preceding.passedOn;
            boolean matches = sees && bound[i].matches(record);
            table.passedOn = sees && !matches;
            while (matches && !tryMerge(table, bound[i], record)) {
                int held = size;
                exportAll();
                exportedEarly += held;
            }
            matched |= matches;
        }
        return matched;
    }

    /** Merges a flow into its aggregate, unless there is no room. There always is in empty tables. */
    private boolean tryMerge(Table table, Binding binding, RecordView record) {
        if (blobs.size() > MAX_BLOB_OCTETS) {
            return false;
        }
        long[] flow = table.flow;
        Rows rows = table.rows;
        binding.read(record, flow, blobs);
        int hash = rows.hash(flow);
        int row = rows.find(flow, hash);
        if (row < 0 ? size == maxAggregates : !binding.fits(rows.words(), row, flow, blobs)) {
            return false;
        }
        if (row < 0) {
            row = rows.add(flow, hash);
            size++;
        }
        binding.merge(record, rows.words(), row, flow, blobs);
        return true;
    }

    private Binding[] bind(Template template) {
        if (bindings.size() == MAX_TEMPLATES) {
            bindings.clear();
        }
        Binding[] bound = new Binding[tables.length];
        for (int i = 0; i < tables.length; i++) {
            Table table = tables[i];
            bound[i] = new Binding(table.rule, table.format, template, startUps);
            if (table.lacking == null || bound[i].missing().size() < table.lacking.size()) {
                table.lacking = bound[i].missing();
            }
        }
        bindings.put(template, bound);
        return bound;
    }

    /** Takes from an options record what later flows may need. */
    public void learn(RecordView options) {
        startUps.learn(options);
    }

    /** Says when the next records were exported or received. */
    public void arriveAt(long epochMillis) {
        startUps.arrivalMillis = epochMillis;
    }

    public void forget(Template template) {
        bindings.remove(template);
    }

    /** Exports every aggregate: rule by rule, in the order of their first flows. */
    public void exportAll() {
        try {
            RecordWriter out = writers.get();
            for (Table table : tables) {
                for (int i = 0; i < table.rows.size(); i++) {
                    table.format.write(out, table.rows.words(), i * table.format.width, blobs);
                    exported++;
                }
            }
        } finally {
            // Also when every destination has failed: what was written must not be written again.
            for (Table table : tables) {
                table.rows.clear();
            }
            blobs.clear();
            size = 0;
        }
    }

    public long exported() {
        return exported;
    }

    public long exportedEarly() {
        return exportedEarly;
    }

    /** Warns, once, of each rule whose elements no template has had so far. */
    public void warnOfIdleRules() {
        for (Table table : tables) {
            if (!table.warned && table.lacking != null && !table.lacking.isEmpty()) {
                table.warned = true;
                System.getLogger(Aggregation.class.getName())
                        .log(
                                Level.WARNING,
                                table.rule + " has matched nothing: a flow needs every element that a rule"
                                        + " names, and the nearest lack " + table.lacking);
            }
        }
    }
}
