package io.weir.cli.stage;

import io.weir.api.ElementRegistry;
import io.weir.api.Exporter;
import io.weir.api.internal.Quantities;
import io.weir.api.internal.query.QueryColumn;
import io.weir.cli.call.Call;
import io.weir.cli.call.ElementNames;
import io.weir.cli.call.Option;
import io.weir.cli.call.WrongCall;
import io.weir.cli.console.Stderr;
import io.weir.cli.extension.ExtensionOptions;
import io.weir.cli.stats.ClosingLines;
import io.weir.cli.stats.Statistic;
import io.weir.metering.aggregate.AggregationCounters;
import io.weir.metering.aggregate.Aggregator;
import io.weir.metering.aggregate.Rules;
import io.weir.metering.anonymize.AnonymizationKey;
import io.weir.metering.anonymize.Anonymizer;
import io.weir.stages.filter.FlowFilter;
import io.weir.stages.internal.filter.FlowCondition;
import io.weir.stages.routes.RouteFile;
import io.weir.stages.routes.RouteLookup;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What may stand in front of a command's outputs: the routes, the filter and the rules, which see real addresses, then the anonymiser. */
public final class StageOptions {
    public static final Option WHERE = Option.of(
            "--where", "EXPR", "Only the flows that match, such as 'tcp and dst net 192.0.2.0/24 and octets > 1M'.");
    static final Option RULES = Option.of("--rules", "FILE", "Aggregate flows by the rules in this TOML file.");
    private static final Option INTERVAL =
            Option.of("--aggregate-interval", "TIME", "Export the aggregates this often. Default: 60s.");
    private static final Option MAX_AGGREGATES = Option.of(
            "--max-aggregates",
            "N",
            "The most aggregates in memory. At that number, all are exported early. Default: 1048576.");
    private static final Option SCALE =
            Option.flag("--scale", "Multiply aggregated counts by their sampling rates, and merge all rates.");
    public static final Option ANONYMIZE = Option.of(
            "--anonymize",
            "KEYFILE",
            "Replace IP and MAC addresses by pseudonyms; subnets stay subnets. Make a key with: openssl rand -hex 32");
    public static final Option ROUTES = Option.of(
            "--routes", "FILE", "Add AS numbers and routes from this MRT table dump or MaxMind ASN database.");
    public static final List<Option> OPTIONS =
            List.of(WHERE, ROUTES, RULES, INTERVAL, MAX_AGGREGATES, SCALE, ANONYMIZE);

    private final Call call;
    private final @Nullable Path rulesFile;
    private final @Nullable Path keyFile;
    private final @Nullable Path routesFile;
    private @Nullable RouteFile routes;
    private Aggregator.@Nullable Builder settings;
    private @Nullable AnonymizationKey key;
    private @Nullable ElementRegistry filterElements;
    private boolean filterNeedsOptions;
    private volatile @Nullable FlowFilter filter;
    private volatile @Nullable Aggregator aggregator;

    /** Declares the files. */
    public StageOptions(Call call) {
        this(call, true);
    }

    /** Without {@code withRules}, for a command that sums flows itself. */
    public StageOptions(Call call, boolean withRules) {
        this.call = call;
        rulesFile = withRules ? call.input(RULES) : null;
        keyFile = call.input(ANONYMIZE);
        routesFile = call.input(ROUTES);
        for (Option option : List.of(INTERVAL, MAX_AGGREGATES, SCALE)) {
            if (withRules && rulesFile == null && call.has(option) && !call.isFromFile(option)) {
                throw call.wrong(option, "nothing is aggregated; add --rules FILE");
            }
        }
    }

    public boolean hasRules() {
        return rulesFile != null;
    }

    /** Reads the key and the routes, which should come before any output is created. */
    public void loadTables() throws IOException {
        key = keyFile == null ? null : AnonymizationKey.load(keyFile);
        routes = routesFile == null ? null : RouteFile.load(routesFile);
    }

    /** Checks the expression of {@code --where}, and has its filter put among the stages. */
    public void loadFilter(ElementNames names) {
        if (call.has(WHERE)) {
            List<QueryColumn> read = new ArrayList<>();
            names.parse(call, WHERE, (text, elements) -> new FlowCondition(text, elements, read));
            filterElements = names.elements();
            filterNeedsOptions = read.stream().anyMatch(QueryColumn::needsOptions);
        }
    }

    /** Whether records come out of the stages as they went in, and are judged without their exporter's options. */
    public boolean leavesRecordsAlone() {
        return rulesFile == null && keyFile == null && routesFile == null && !filterNeedsOptions;
    }

    /** As {@link #loadTables} for the rules, which may name these elements and those of Weir's extensions. */
    public void loadRules(ElementRegistry elements) throws IOException {
        if (rulesFile == null) {
            return;
        }
        Aggregator.Builder builder =
                Aggregator.builder(rules(rulesFile, ExtensionOptions.withElements(elements, call)));
        call.apply(ExtensionOptions.ENTERPRISE, text -> builder.enterprise(ExtensionOptions.enterprise(call)));
        call.apply(INTERVAL, text -> builder.interval(Quantities.duration(INTERVAL.key(), text)));
        call.apply(MAX_AGGREGATES, text -> builder.maxAggregates(MAX_AGGREGATES.positive(text)));
        try {
            builder.scale(call.flag(SCALE));
        } catch (IllegalArgumentException e) {
            throw call.wrong(SCALE, String.valueOf(e.getMessage()));
        }
        settings = builder;
    }

    private static Rules rules(Path file, ElementRegistry elements) throws IOException {
        try {
            return Rules.load(file, elements);
        } catch (IOException e) {
            // A mistake in the rules is one in the call; a file that cannot be read is a failure.
            if (e.getCause() instanceof IllegalArgumentException) {
                throw new WrongCall(String.valueOf(e.getMessage()));
            }
            throw e;
        }
    }

    public Exporter inFrontOf(Exporter output) {
        if ((keyFile != null && key == null) || (rulesFile != null && settings == null)) {
            throw new IllegalStateException("the key and the rules must be loaded first");
        }
        Exporter next = key == null ? output : Anonymizer.of(key, output);
        if (settings != null) {
            Aggregator built = settings.build(next);
            aggregator = built;
            next = built;
        }
        if (filterElements != null) {
            FlowFilter built = FlowFilter.of(call.text(WHERE, ""), filterElements, next);
            filter = built;
            next = built;
        }
        return routes == null ? next : RouteLookup.of(routes, next);
    }

    /** The counters of what comes before the stages, followed by their own. Any thread may ask. */
    public List<Statistic> countersAfter(List<Statistic> upstream) {
        List<Statistic> all = new ArrayList<>(upstream);
        FlowFilter where = filter;
        if (where != null) {
            all.add(Statistic.total(
                    "rejectedFlows", where.rejectedFlows(), "Flow records that did not match --where."));
        }
        Aggregator first = aggregator;
        if (first != null) {
            AggregationCounters counters = first.aggregationCounters();
            all.add(Statistic.total("unmatchedFlows", counters.unmatchedFlows(), "Flow records that no rule matched."));
            all.add(Statistic.total("aggregates", counters.aggregates(), "Records that the rules made."));
            all.add(Statistic.total(
                    "earlyAggregates", counters.earlyAggregates(), "Aggregates that a full table sent early."));
            all.add(Statistic.total(
                    "unknownRateFlows", first.flowsOfUnknownRate(), "Sampled flows whose rate was not known."));
            all.add(Statistic.total(
                    "forgottenFlows", first.forgottenFlows(), "Open flows whose running totals were forgotten."));
        }
        return all;
    }

    public void summarize() {
        FlowFilter where = filter;
        if (where != null) {
            Stderr.note(ClosingLines.count(where.rejectedFlows(), "flow") + " did not match --where");
        }
        Aggregator first = aggregator;
        if (first != null) {
            AggregationCounters counters = first.aggregationCounters();
            long matched = counters.flows() - counters.unmatchedFlows();
            Stderr.note("aggregated " + ClosingLines.count(matched, "flow") + " into "
                    + ClosingLines.count(counters.aggregates(), "record")
                    + ClosingLines.unlessZero(counters.unmatchedFlows(), "matched no rule")
                    + ClosingLines.unlessZero(counters.earlyAggregates(), "left early, as the table was full"));
        }
    }
}
