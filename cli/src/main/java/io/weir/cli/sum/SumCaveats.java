package io.weir.cli.sum;

import io.weir.cli.stats.ClosingLines;
import io.weir.stages.internal.aggregate.FlowWeights;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;

/** All that a reader of the sums must be told about the flows that went into them. */
final class SumCaveats {
    private double lowestRate = Double.MAX_VALUE;
    private double highestRate;
    private long unknownRates;

    long withoutCounts;
    boolean overflowed;
    boolean splitLists;

    void noteRate(double rate) {
        if (rate == FlowWeights.UNKNOWN_RATE) {
            unknownRates++;
        } else if (rate < lowestRate || rate > highestRate) {
            lowestRate = Math.min(lowestRate, rate);
            highestRate = Math.max(highestRate, rate);
        }
    }

    /** Counts at different rates mean nothing when they are added as they are. */
    boolean ratesDiffer() {
        return lowestRate < highestRate;
    }

    List<String> sentences(boolean scaled) {
        List<String> all = new ArrayList<>();
        if (ratesDiffer()) {
            all.add("the input was sampled at different rates, from 1 in " + shown(lowestRate) + " to 1 in "
                    + shown(highestRate) + ", so packets and octets are estimates: each flow's counts times its rate");
        } else if (highestRate > 1) {
            all.add("the input was sampled 1 in " + shown(highestRate)
                    + (scaled
                            ? ", so packets and octets are estimates"
                            : ", and the counts are those of the sample; --scale gives estimates"));
        }
        if (unknownRates > 0) {
            all.add(ClosingLines.count(unknownRates, "flow")
                    + " had been sampled at a rate that the exporter did not state," + " so the sums are too low");
        }
        if (withoutCounts > 0) {
            all.add(ClosingLines.count(withoutCounts, "flow")
                    + " had no count of packets or none of octets, and added nothing to that sum");
        }
        if (splitLists) {
            all.add(
                    "some lists were split over several records, and are summed by their first part; export with larger messages");
        }
        if (overflowed) {
            all.add("the counts add up to more than 64 bits hold, so some sums are wrong");
        }
        return all;
    }

    private static String shown(double rate) {
        return new BigDecimal(rate, new MathContext(10)).stripTrailingZeros().toPlainString();
    }
}
