package io.weir.collector.internal.delay;

import io.weir.paths.internal.sample.FlowIdentity;
import io.weir.paths.internal.sample.Observation;
import io.weir.paths.internal.sample.Vantage;
import java.util.NavigableMap;
import java.util.TreeMap;

/** What one of the two points saw, in brief. */
final class Point {
    /** Stands for the time of a witness whose digest came twice. */
    static final long REPEATED = Long.MIN_VALUE;

    private static final int WITNESSES = 1024;

    /** Its times are by its own clock. */
    final Vantage vantage;

    /** How far its clock is said to be ahead of the first point's. */
    final long offset;

    /**
     * The times of the packets with the lowest hashes. Both points keep the same ones, however far apart their clocks
     * are, which shows an offset that is too large for the window.
     */
    final NavigableMap<Long, Long> witnesses = new TreeMap<>();

    private long highestWitness = Long.MAX_VALUE;

    Point(String name, int index, long offset) {
        vantage = new Vantage(name, index);
        this.offset = offset;
    }

    void see(long scope, int digest, long micros) {
        long hash = FlowIdentity.mix(scope + digest);
        if (hash <= highestWitness) {
            witnesses.merge(hash, micros, (earlier, later) -> REPEATED);
            if (witnesses.size() > WITNESSES) {
                witnesses.pollLastEntry();
                highestWitness = witnesses.lastKey();
            }
        }
    }

    long samples() {
        return vantage.runs.stream().mapToLong(Observation::samples).sum();
    }

    boolean hasRecords() {
        return vantage.runs.stream().anyMatch(run -> run.flowRecords > 0);
    }

    /** Whether it states when it observed. */
    boolean isLive() {
        return !vantage.runs.isEmpty() && vantage.runs.stream().allMatch(Observation::isLive);
    }

    boolean isEmpty() {
        return vantage.start() > vantage.end();
    }

    /** By the first point's clock. It must not be empty. */
    long start() {
        return vantage.start() - offset;
    }

    long end() {
        return vantage.end() - offset;
    }
}
