package io.weir.collector.internal.delay;

import io.weir.api.DataRecord;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.internal.RecordView;
import io.weir.collector.internal.print.TextBuffer;
import io.weir.collector.internal.print.Values;
import java.util.Arrays;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** What one observation point saw, in brief. */
final class Point {
    /** Stands for the time of a witness whose digest came twice. */
    static final long REPEATED = Long.MIN_VALUE;

    private static final int WITNESSES = 1024;
    private static final int MOST_SETTINGS = 16;
    private static final int LAST_BLIND_ALGORITHM = 4;

    long records;
    long samples;
    long start = Long.MAX_VALUE;
    long end = Long.MIN_VALUE;

    /**
     * The times of the packets with the lowest hashes. Both points keep the same ones, however far apart their clocks
     * are, which shows an offset that is too large for the window.
     */
    final NavigableMap<Long, Long> witnesses = new TreeMap<>();

    /** The settings of its digests and its selectors, where it reported them (RFC 5476 section 6.5.2). */
    final Set<String> digests = new TreeSet<>();

    final Set<String> selectors = new TreeSet<>();

    /** Whether a selector goes by count, time or chance, and so takes other packets at another point. */
    boolean samplesBlindly;

    private long highestWitness = Long.MAX_VALUE;

    void seeOptions(DataRecord record) {
        int algorithm = record.indexOf(Iana.SELECTOR_ALGORITHM);
        if (algorithm < 0 || record.length(algorithm) == 0 || digests.size() + selectors.size() == MOST_SETTINGS) {
            return;
        }
        int output = record.indexOf(Iana.HASH_DIGEST_OUTPUT);
        boolean digest = output >= 0 && Arrays.equals(record.octets(output), new byte[] {1});
        TextBuffer text = new TextBuffer();
        int name = record.indexOf(Iana.SELECTOR_NAME);
        for (int i = record.template().scopeCount();
                i < record.template().fields().size();
                i++) {
            InformationElement element = record.template().fields().get(i).element();
            // The name of Weir's digest holds all its settings.
            if ((digest && name >= 0) ? i == name : element.type().isUnsigned()) {
                Values.put(
                        text.put(text.size() == 0 ? "" : " ")
                                .escaped(element.name())
                                .put('='),
                        RecordView.of(record),
                        i,
                        false);
            }
        }
        (digest ? digests : selectors).add(text.toString());
        samplesBlindly |= record.octets(algorithm)[record.length(algorithm) - 1] <= LAST_BLIND_ALGORITHM;
    }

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
