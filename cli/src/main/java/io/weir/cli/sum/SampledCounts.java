package io.weir.cli.sum;

import io.weir.cli.stats.ClosingLines;
import io.weir.stages.internal.aggregate.FlowWeights;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;

/**
 * Weighs counts by their sampling rates, so that any of them may be added. If all rates turn out to be the same, the sums
 * can be shown as the exact counts of the sample again.
 */
final class SampledCounts {
    private final boolean scale;
    private double lowestRate = Double.MAX_VALUE;
    private double highestRate;
    private long unknownRates;

    /** What one in a sum stands for: 1, unless the first rate is a fraction, whose products would have to be rounded. */
    private double unit = 1;

    private double weight = 1;
    private boolean overflowed;

    SampledCounts(boolean scale) {
        this.scale = scale;
    }

    /** Sets the rate of the counts that follow. */
    void take(double rate) {
        if (rate == FlowWeights.UNKNOWN_RATE) {
            unknownRates++;
        } else if (rate < lowestRate || rate > highestRate) {
            unit = highestRate == 0 && unknownRates == 0 && rate != Math.rint(rate) ? rate : unit;
            lowestRate = Math.min(lowestRate, rate);
            highestRate = Math.max(highestRate, rate);
        }
        weight = Math.max(1, rate) / unit;
    }

    long weigh(long count) {
        return weight == 1 ? count : times(count, weight);
    }

    /** What is shown for a sum of weighed counts. */
    long shown(long sum) {
        if (showsEstimates()) {
            return unit == 1 ? sum : times(sum, unit);
        }
        return unit == 1 ? Long.divideUnsigned(sum, Math.max(1, (long) highestRate)) : sum;
    }

    /** The same, roughly, as a factor. */
    double shownForOne() {
        return showsEstimates() ? unit : unit / Math.max(1, highestRate);
    }

    boolean hasOverflowed() {
        return overflowed;
    }

    /** Counts at different rates mean nothing when they are added as they are. */
    private boolean showsEstimates() {
        return scale || lowestRate < highestRate || unknownRates > 0;
    }

    private long times(long count, double factor) {
        overflowed |= count < 0 || (double) count * factor >= 0x1p63;
        return factor == Math.rint(factor) ? count * (long) factor : Math.round((double) count * factor);
    }

    void explain(List<String> sentences) {
        if (lowestRate < highestRate) {
            sentences.add("the input was sampled at different rates, from 1 in " + text(lowestRate) + " to 1 in "
                    + text(highestRate) + ", so packets and octets are estimates: each flow's counts times its rate");
        } else if (highestRate > 1) {
            sentences.add("the input was sampled 1 in " + text(highestRate)
                    + (showsEstimates()
                            ? ", so packets and octets are estimates"
                            : ", and the counts are those of the sample; --scale gives estimates"));
        }
        if (unknownRates > 0) {
            sentences.add(ClosingLines.count(unknownRates, "flow")
                    + " had been sampled at a rate that the exporter did not state," + " so the sums are too low");
        }
    }

    private static String text(double rate) {
        return new BigDecimal(rate, new MathContext(10)).stripTrailingZeros().toPlainString();
    }
}
