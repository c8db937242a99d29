package io.weir.paths.internal.count;

import io.weir.paths.PathSummary;

/** What became of some packets between two points. Tallies of different packets add up exactly. */
public final class Tally implements PathSummary {
    public final DelayCounts delays = new DelayCounts();
    public long lost;
    public long ambiguous;
    public long reordered;
    public long duplicated;
    public long unmatched;

    /** The sum of the differences between successive delays, and their number. */
    public long variation;

    public long variations;

    /** Those of the unmatched that arrived while the sender observed, and had not been sent. */
    public long strays;

    public void count(Fate fate, long packets) {
        switch (fate) {
            case LOST -> lost += packets;
            case AMBIGUOUS -> ambiguous += packets;
            case UNMATCHED -> unmatched += packets;
            case DUPLICATED -> duplicated += packets;
        }
    }

    /** Takes what {@link Succession} found, where a negative change stands for none. */
    public void follow(long delayChange, int overtaken) {
        variation += Math.max(0, delayChange);
        variations += delayChange < 0 ? 0 : 1;
        reordered += overtaken;
    }

    /** Returns itself, in a state in which reading changes nothing. */
    public Tally settled() {
        delays.distinct();
        return this;
    }

    @Override
    public long matched() {
        return delays.total();
    }

    @Override
    public long lost() {
        return lost;
    }

    @Override
    public long ambiguous() {
        return ambiguous;
    }

    @Override
    public long reordered() {
        return reordered;
    }

    @Override
    public long duplicated() {
        return duplicated;
    }

    @Override
    public long unmatched() {
        return unmatched;
    }

    @Override
    public long quantileMicros(int perMille) {
        if (perMille < 0 || perMille > 1000) {
            throw new IllegalArgumentException("a rank lies between 0 and 1000 per mille, but was " + perMille);
        }
        return delays.quantile(perMille);
    }

    @Override
    public long sumMicros() {
        long sum = 0;
        for (int i = 0, size = delays.distinct(); i < size; i++) {
            sum += delays.value(i) * delays.count(i);
        }
        return sum;
    }

    @Override
    public long matchedWithin(long micros) {
        long count = 0;
        for (int i = 0, size = delays.distinct(); i < size && delays.value(i) <= micros; i++) {
            count += delays.count(i);
        }
        return count;
    }

    @Override
    public String toString() {
        return "matched=" + matched() + " lost=" + lost + " ambiguous=" + ambiguous + " reordered=" + reordered
                + " duplicated=" + duplicated + " unmatched=" + unmatched + " medianMicros=" + quantileMicros(500);
    }

    @Override
    public long jitterMicros() {
        return variations == 0 ? 0 : (variation + variations / 2) / variations;
    }

    public void add(Tally other) {
        delays.addAll(other.delays);
        lost += other.lost;
        ambiguous += other.ambiguous;
        reordered += other.reordered;
        duplicated += other.duplicated;
        unmatched += other.unmatched;
        variation += other.variation;
        variations += other.variations;
        strays += other.strays;
    }

    public void clear() {
        delays.clear();
        lost = 0;
        ambiguous = 0;
        reordered = 0;
        duplicated = 0;
        unmatched = 0;
        variation = 0;
        variations = 0;
        strays = 0;
    }
}
