package io.weir.collector.internal.delay;

import io.weir.collector.DelaySummary;
import io.weir.collector.FlowDelay;
import io.weir.paths.PathFlow;
import io.weir.paths.internal.order.RowSorter;
import io.weir.paths.internal.sample.FlowIdentity;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/** Any number of flows with their figures: those with the most lost packets first, and then the most matched. */
final class FlowRanking implements Closeable {
    // A row has lost and matched, negated to sort by them, and the other nine figures. Then come these.
    private static final int FORWARD = 11;
    private static final int TRANSLATION = 12;
    private static final int KEY = 13;

    private final RowSorter rows;
    private final long[] row = new long[KEY + FlowIdentity.WORDS];
    private final List<FlowIdentity> translations = new ArrayList<>();
    private long size;

    FlowRanking(Path folder) {
        rows = new RowSorter(row.length, folder);
    }

    /** Copies the key, and keeps the translated one. */
    void add(FlowIdentity key, @Nullable FlowIdentity translated, boolean forward, DelaySummary summary) {
        row[0] = -summary.lost();
        row[1] = -summary.matched();
        row[2] = summary.ambiguous();
        row[3] = summary.reordered();
        row[4] = summary.unmatched();
        row[5] = summary.minMicros();
        row[6] = summary.medianMicros();
        row[7] = summary.p99Micros();
        row[8] = summary.maxMicros();
        row[9] = summary.jitterMicros();
        row[10] = summary.duplicated();
        row[FORWARD] = forward ? 1 : 0;
        row[TRANSLATION] = translated == null ? -1 : translations.size();
        if (translated != null) {
            translations.add(translated.copy());
        }
        System.arraycopy(key.words, 0, row, KEY, FlowIdentity.WORDS);
        rows.add(row);
        size++;
    }

    long size() {
        return size;
    }

    Iterator<FlowDelay> iterator() {
        RowSorter.Cursor cursor = rows.sorted();
        return new Iterator<>() {
            private long left = size;

            @Override
            public boolean hasNext() {
                return left > 0;
            }

            @Override
            public FlowDelay next() {
                if (!cursor.next()) {
                    throw new NoSuchElementException();
                }
                left--;
                return flow(cursor);
            }
        };
    }

    private FlowDelay flow(RowSorter.Cursor stored) {
        FlowIdentity identity = new FlowIdentity();
        for (int i = 0; i < FlowIdentity.WORDS; i++) {
            identity.words[i] = stored.get(KEY + i);
        }
        DelaySummary summary = new DelaySummary(
                -stored.get(1),
                -stored.get(0),
                stored.get(2),
                stored.get(3),
                stored.get(4),
                stored.get(5),
                stored.get(6),
                stored.get(7),
                stored.get(8),
                stored.get(9),
                stored.get(10));
        PathFlow key = identity.toFlow();
        int translation = (int) stored.get(TRANSLATION);
        return new FlowDelay(
                key.source(),
                key.destination(),
                key.protocol(),
                key.sourcePort(),
                key.destinationPort(),
                key.icmpTypeCode(),
                stored.get(FORWARD) != 0,
                summary,
                translation < 0 ? null : translations.get(translation).toFlow());
    }

    @Override
    public void close() throws IOException {
        rows.close();
    }
}
