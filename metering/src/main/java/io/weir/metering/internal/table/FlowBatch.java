package io.weir.metering.internal.table;

import io.weir.metering.internal.parse.Row;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Finished flows on their way to the export thread, with copies of their series. One thread has it at a time. */
public final class FlowBatch {
    private static final int WORDS = 1 << 14;

    private final EntryLayout layout;

    /** Each flow has its entry's words, and room for the rest of a wide key. */
    private final int flowWords;

    private final long[] words;
    private final Copies series = new Copies();
    private int end;

    /** Where the table's clock stood after the last of these flows. */
    public long clock;

    /** The time for which the {@link #clock} stands. */
    public long epochNanos;

    /** Where to say whether the flows so far are safe, if someone asks. */
    public @Nullable CompletableFuture<Boolean> answer;

    public FlowBatch(EntryLayout layout) {
        this.layout = layout;
        flowWords = layout.words() + Row.WIDE_WORDS;
        words = new long[Math.max(WORDS, flowWords)];
    }

    public int size() {
        return end / flowWords;
    }

    /** Points a view at one of the flows. */
    public FlowView show(int index, FlowView view) {
        return view.wrap(words, index * flowWords, series);
    }

    public void clear() {
        end = 0;
        series.used = 0;
    }

    boolean isFull() {
        return words.length - end < flowWords || series.used >= SeriesMemory.UNITS_PER_PAGE * 3 / 4;
    }

    /** An estimate of the memory that the batch holds. */
    long footprint() {
        return (long) words.length * Long.BYTES + (long) series.pageCount() * SeriesMemory.PAGE_SIZE;
    }

    void add(long[] page, int base, Flows from, int reason, long endedClock, long endedNanos) {
        int at = end;
        System.arraycopy(page, base, words, at, layout.words());
        if (FlowKeys.isWide(page, base)) {
            Entries wideKeys = from.keys.wideKeys;
            int id = FlowKeys.wideKeyOf(page, base);
            System.arraycopy(wideKeys.page(id), wideKeys.base(id), words, at + layout.words(), Row.WIDE_WORDS);
        }
        end += flowWords;
        words[at + Entry.END_REASON] = reason;
        words[at + Entry.ENDED_CLOCK] = endedClock;
        words[at + Entry.ENDED_NANOS] = endedNanos;
        for (int word : layout.seriesWords) {
            if (words[at + word] != 0) {
                words[at + word] = series.copy(from.series, words[at + word]);
            }
        }
    }

    private static final class Copies extends SeriesMemory {
        int used;

        long copy(SeriesMemory from, long handle) {
            int length = length(handle);
            int units = (length + UNIT - 1) / UNIT;
            int left = UNITS_PER_PAGE - used % UNITS_PER_PAGE;
            if (units > left) {
                used += left;
            }
            if (used / UNITS_PER_PAGE == pageCount()) {
                addPage();
            }
            long copy = handle(used, 0, length);
            used += units;
            System.arraycopy(from.page(handle), offset(handle), page(copy), offset(copy), length);
            return copy;
        }

        @Override
        long resize(long handle, int length) {
            throw new IllegalStateException("a series can change its length only in update() and finish()");
        }
    }
}
