package io.weir.stages.internal.aggregate;

import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.Template;
import io.weir.api.internal.RecordView;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What must be known of flows before their counts are added: their sampling rate, and what a running total adds. */
public final class FlowWeights {
    /** The flow was sampled, and nothing tells at which rate. */
    public static final double UNKNOWN_RATE = Rates.UNKNOWN;

    private static final int MOST_TEMPLATES = 4096;
    private static final List<InformationElement> TOTALS = List.of(
            Iana.PACKET_TOTAL_COUNT,
            Iana.OCTET_TOTAL_COUNT,
            Iana.PACKET_TOTAL_COUNT.reverse(),
            Iana.OCTET_TOTAL_COUNT.reverse());

    private record Input(
            Template template, RateLookup rate, @Nullable TotalsReport report) {}

    private final Rates rates = new Rates();
    private final StartUps startUps = new StartUps();
    private final RunningTotals totals =
            new RunningTotals(TOTALS, Runtime.getRuntime().maxMemory() / 8);
    private final FlowSampling sampling = new FlowSampling();
    private final IdentityHashMap<Template, Input> inputs = new IdentityHashMap<>();
    private @Nullable Input input;

    public void advanceTo(long epochMillis) {
        startUps.arrivalMillis = epochMillis;
    }

    public void learn(RecordView options) {
        startUps.learn(options);
        rates.learn(options);
    }

    /** Takes each flow record once, in order. The other methods then speak of it. */
    @SuppressWarnings("ReferenceEquality") // Templates are told apart by identity.
    public void take(RecordView flow) {
        if (input == null || input.template != flow.template()) {
            input = inputs.get(flow.template());
            if (input == null) {
                input = compile(flow.template());
            }
        }
        input.rate.read(flow, sampling);
        if (input.report != null) {
            totals.take(input.report, flow);
        }
    }

    /** How many packets each counted one stands for. */
    public double rate() {
        return sampling.rate;
    }

    /** What the record adds, where it states so many packets. */
    public long packets(long stated, boolean reverse) {
        return increase(reverse ? 2 : 0, stated);
    }

    public long octets(long stated, boolean reverse) {
        return increase(reverse ? 3 : 1, stated);
    }

    private long increase(int counter, long stated) {
        TotalsReport report = Objects.requireNonNull(input).report;
        return report == null || report.totals[counter] == null ? stated : totals.increase(counter);
    }

    private Input compile(Template template) {
        if (inputs.size() == MOST_TEMPLATES) {
            inputs.clear();
        }
        boolean hasDeltas =
                template.indexOf(Iana.OCTET_DELTA_COUNT) >= 0 || template.indexOf(Iana.INITIATOR_OCTETS) >= 0;
        Input compiled = new Input(
                template,
                new RateLookup(template, rates),
                hasDeltas ? null : TotalsReport.of(template, TOTALS, startUps));
        inputs.put(template, compiled);
        return compiled;
    }
}
