package io.weir.collector.internal.delay;

import java.util.NavigableMap;
import java.util.TreeMap;

/** What one observation point saw, in brief. */
final class Point {
    /** Stands for the time of a witness whose digest came twice. */
    static final long REPEATED = Long.MIN_VALUE;

    private static final int WITNESSES = 1024;

    long records;
    long samples;
    long start = Long.MAX_VALUE;
    long end = Long.MIN_VALUE;

    /**
     * The times of the packets with the lowest hashes. Both points keep the same ones, however far apart their clocks
     * are, which shows an offset that is too large for the window.
     */
    final NavigableMap<Long, Long> witnesses = new TreeMap<>();

    private long highestWitness = Long.MAX_VALUE;

    void see(long flow, int digest, long micros) {
        samples++;
        start = Math.min(start, micros);
        end = Math.max(end, micros);
        long hash = FlowKey.mix(flow + digest);
        if (hash <= highestWitness) {
            witnesses.merge(hash, micros, (earlier, later) -> REPEATED);
            if (witnesses.size() > WITNESSES) {
                witnesses.pollLastEntry();
                highestWitness = witnesses.lastKey();
            }
        }
    }
}
