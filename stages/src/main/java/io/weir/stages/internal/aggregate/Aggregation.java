package io.weir.stages.internal.aggregate;

import io.weir.api.Exporter;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.api.internal.RecordView;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Applies rules to flows, and holds the aggregates until they are exported. For one thread at a time. */
@SuppressWarnings("NonAtomicVolatileUpdate") // One thread writes at a time.
public final class Aggregation {
    /** The most octets that strings, octet arrays and egress lists take in all aggregates together. */
    private static final long MAX_BLOB_OCTETS = 64 << 20;

    /** Far enough from the limit of an array for a table's index to double. */
    private static final int MAX_ROWS = 1 << 28;

    /** More templates than this are compiled again when they come back. */
    private static final int MAX_TEMPLATES = 4096;

    /**
     * The settings.
     *
     * @param rules in the order of {@link RuleChains#inOrder}
     * @param scale whether counts are multiplied by their sampling rates
     * @param heapOctets aggregates may take a quarter of this, and running totals an eighth
     */
    public record Terms(List<Rule> rules, int maxAggregates, long enterprise, boolean scale, long heapOctets) {}

    /** A rule at work. */
    private static final class Table {
        final Rule rule;
        final Format format;
        final Rows rows;
        final long[] flow;
        final @Nullable Table preceding;
        final boolean keepsExportersApart;
        final SingleWarning idle = new SingleWarning();

        /** Whether the rule saw the current flow and did not match it, which is when those after it see it. */
        boolean passedOn;

        /** The fewest elements that the rule names and a template has lacked. */
        @Nullable
        List<InformationElement> lacking;

        Table(Rule rule, Format format, @Nullable Table preceding) {
            this.rule = rule;
            this.format = format;
            this.preceding = preceding;
            rows = new Rows(format.keyMask.length, format.width);
            flow = new long[format.width];
            keepsExportersApart = Estimates.keepsExportersApart(rule);
        }
    }

    /** All that is compiled for the flows of one template. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Compiled(
            BoundRule[] bindings, RateLookup rate, @Nullable TotalsReport report) {}

    private final Exporter next;
    private final Consumer<Boolean> emptied;
    private final Table[] tables;
    private final int maxAggregates;
    private final long maxOctets;
    private final StartUps startUps = new StartUps();
    private final Rates rates = new Rates();
    private final RunningTotals totals;
    private final @Nullable Estimates estimates;
    private final Blobs blobs = new Blobs();
    private final Samplings samplings = new Samplings();
    private final FlowSampling ofFlow = new FlowSampling();
    private final FlowSampling ofAggregate = new FlowSampling();
    private final Map<Template, Compiled> compiled = new HashMap<>();
    private final SingleWarning shortOfMemory = new SingleWarning();
    private final SingleWarning unknownRate = new SingleWarning();

    /** A writer belongs to one thread, and the last aggregates often leave on another. */
    @SuppressWarnings("ThreadLocalUsage")
    private final ThreadLocal<RecordWriter> writers;

    private int size;
    private long rowOctets;

    // Any thread may read these.
    private volatile long exported;
    private volatile long exportedEarly;
    private volatile long abandoned;
    private volatile long flowsOfUnknownRate;

    /** Calls {@code emptied} each time that all aggregates have been handed on, with whether all were taken. */
    public Aggregation(Terms terms, Exporter next, Consumer<Boolean> emptied) {
        this.next = next;
        this.emptied = emptied;
        writers = ThreadLocal.withInitial(next::newWriter);
        maxAggregates = Math.min(terms.maxAggregates, MAX_ROWS);
        maxOctets = terms.heapOctets / 4;
        estimates = terms.scale ? new Estimates() : null;
        tables = new Table[terms.rules.size()];
        List<String> names = new ArrayList<>();
        for (Rule rule : terms.rules) {
            int preceding = names.indexOf(rule.precedingRule());
            Format format = new Format(rule, terms.enterprise, next);
            tables[names.size()] = new Table(rule, format, preceding < 0 ? null : tables[preceding]);
            names.add(rule.name());
        }
        List<InformationElement> counters = terms.rules.stream()
                .flatMap(rule -> rule.aggregated().stream())
                .filter(MergeFunction::isTotal)
                .distinct()
                .toList();
        totals = new RunningTotals(counters, terms.heapOctets / 8);
    }

    /** Throws an {@link IllegalArgumentException} if the counts of these rules cannot be scaled. */
    public static void checkScalable(List<Rule> rules) {
        rules.forEach(Estimates::check);
    }

    /** Offers a flow to the rules, and returns whether any matched it. */
    public boolean add(RecordView record) {
        Compiled input = compiled.get(record.template());
        if (input == null) {
            input = compile(record.template());
        }
        input.rate.read(record, ofFlow);
        if (input.report != null) {
            totals.take(input.report, record);
        }
        boolean matched = false;
        for (int i = 0; i < tables.length; i++) {
            Table table = tables[i];
            boolean sees = table.preceding == null || table.preceding.passedOn;
            boolean matches = sees && input.bindings[i].matches(record);
            table.passedOn = sees && !matches;
            while (matches && !tryMerge(table, input.bindings[i], record)) {
                int held = size;
                exportAll();
                exportedEarly += held;
            }
            matched |= matches;
        }
        if (matched && ofFlow.rate == Rates.UNKNOWN) {
            countUnknownRate();
        }
        return matched;
    }

    /** Merges a flow into its aggregate, unless there is no room. There always is in empty tables. */
    private boolean tryMerge(Table table, BoundRule binding, RecordView record) {
        if (size > 0 && isShortOfMemory()) {
            return false;
        }
        long[] flow = table.flow;
        Rows rows = table.rows;
        flow[0] = samplings.numberOf(estimates == null ? ofFlow : estimates.after(ofFlow, table.keepsExportersApart));
        binding.read(record, flow, blobs, estimates == null ? 1 : ofFlow.rate);
        int hash = rows.hash(flow);
        int row = rows.find(flow, hash);
        if (row < 0 ? size == maxAggregates : !binding.fits(rows.page(row), rows.start(row), flow, blobs)) {
            return false;
        }
        if (row < 0) {
            row = rows.add(flow, hash);
            size++;
            rowOctets += rows.octetsPerRow();
        }
        binding.merge(record, rows.page(row), rows.start(row), flow, blobs);
        return true;
    }

    private boolean isShortOfMemory() {
        // Blobs grow by doubling.
        if (rowOctets + samplings.octets() + 2 * blobs.size() <= maxOctets) {
            return blobs.size() > MAX_BLOB_OCTETS;
        }
        shortOfMemory.give(size + " aggregates fill a quarter of the heap, so they leave before their interval ends;"
                + " totals stay true. To hold more, give Java more memory with -Xmx");
        return true;
    }

    private void countUnknownRate() {
        flowsOfUnknownRate++;
        if (unknownRate.isDue()) {
            unknownRate.give("domain " + ofFlow.domain + " has sampled flows whose rate is not known. Their aggregates"
                    + " stay apart, unscaled and without a rate; let the exporter send its sampler table more often");
        }
    }

    private Compiled compile(Template template) {
        if (compiled.size() == MAX_TEMPLATES) {
            compiled.clear();
        }
        TotalsReport report = TotalsReport.of(template, totals.counters, startUps);
        BoundRule[] bound = new BoundRule[tables.length];
        for (int i = 0; i < tables.length; i++) {
            Table table = tables[i];
            bound[i] = new BoundRule(table.rule, table.format, template, startUps, report == null ? null : totals);
            if (table.lacking == null || bound[i].missing().size() < table.lacking.size()) {
                table.lacking = bound[i].missing();
            }
        }
        Compiled input = new Compiled(bound, new RateLookup(template, rates), report);
        compiled.put(template, input);
        return input;
    }

    /** Takes from an options record what later flows may need, and passes it on if it holds for aggregates too. */
    public boolean addOptions(RecordView options) {
        startUps.learn(options);
        boolean newRate = rates.learn(options);
        if (describesItsSession(options.template())) {
            return true;
        }
        if (estimates != null) {
            estimates.learn(options);
            if (StatedRateFields.of(options.template()) != null) {
                return estimates.passWithoutRate(options, writers.get());
            }
        } else if (newRate && samplings.anyIn(options.domain())) {
            // A collector would apply the new rate to the flows that came before it.
            exportAll();
        }
        return next.export(options);
    }

    /** Whether options records speak of templates, common properties or elements, which end here with the flows. */
    private static boolean describesItsSession(Template options) {
        for (int i = 0; i < options.scopeCount(); i++) {
            InformationElement scope = options.fields().get(i).element();
            if (scope.equals(Iana.TEMPLATE_ID)
                    || scope.equals(Iana.COMMON_PROPERTIES_ID)
                    || scope.equals(Iana.INFORMATION_ELEMENT_ID)) {
                return true;
            }
        }
        return false;
    }

    /** Says when the next records were exported or received. */
    public void arriveAt(long epochMillis) {
        startUps.arrivalMillis = epochMillis;
    }

    public void forget(Template template) {
        compiled.remove(template);
        if (template.isStanding()) {
            rates.forget(template);
        }
        if (estimates != null) {
            estimates.forget(template).ifPresent(next::withdraw);
        }
    }

    public boolean isEmpty() {
        return size == 0;
    }

    /** Exports every aggregate: rule by rule, in the order of their first flows. */
    public void exportAll() {
        boolean taken = true;
        try {
            RecordWriter out = writers.get();
            for (Table table : tables) {
                Rows rows = table.rows;
                for (int row = 0; row < rows.size(); row++) {
                    samplings.read((int) rows.get(row, 0), ofAggregate);
                    taken &= table.format.write(out, rows.page(row), rows.start(row), blobs, ofAggregate);
                    exported++;
                    size--;
                }
            }
        } finally {
            // Also when every destination has failed: what was written must not be written again.
            for (Table table : tables) {
                table.rows.clear();
            }
            blobs.clear();
            samplings.clear();
            rowOctets = 0;
            abandoned += size;
            taken &= size == 0;
            size = 0;
            emptied.accept(taken);
        }
    }

    /** The aggregates that were given up because the next exporter threw. */
    public long abandoned() {
        return abandoned;
    }

    public long exported() {
        return exported;
    }

    public long exportedEarly() {
        return exportedEarly;
    }

    public long flowsOfUnknownRate() {
        return flowsOfUnknownRate;
    }

    public long forgottenFlows() {
        return totals.forgotten();
    }

    /** Warns, once, of each rule whose elements no template has had so far. */
    public void warnOfIdleRules() {
        for (Table table : tables) {
            if (table.lacking != null && !table.lacking.isEmpty()) {
                table.idle.give(table.rule + " has matched nothing: a flow needs every element that a rule"
                        + " names, and the nearest lack " + table.lacking);
            }
        }
    }
}
