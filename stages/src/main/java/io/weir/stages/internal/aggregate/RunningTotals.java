package io.weir.stages.internal.aggregate;

import io.weir.api.InformationElement;
import io.weir.api.internal.RecordView;
import java.util.List;

/**
 * Turns total counters into what each report adds. A report continues the previous one of its flow if both have the
 * same start. YAF gives each record a new start and counts from zero, so its totals are taken whole.
 */
@SuppressWarnings("NonAtomicVolatileUpdate") // One thread writes at a time.
final class RunningTotals {
    /** NetFlow 9 tells the time in whole seconds, so one start can differ by that much between two messages. */
    private static final long JITTER_MILLIS = 1000;

    /** Exporters report a flow that goes on at least this often. */
    private static final long LONGEST_SILENCE_MILLIS = 3_600_000;

    // The words of a row: the flow and the second of its start, which are the key; then the latest report.
    private static final int START = 2;
    private static final int END = 3;
    private static final int TOTALS = 4;

    /** The start in a row whose flow is over. */
    private static final long OVER = Long.MIN_VALUE / 2;

    /** The total counters that the rules add up. */
    final List<InformationElement> counters;

    private final long seed = System.nanoTime();
    private final long[] key = new long[START];
    private final long[] previous;
    private final long[] increases;
    private final long capacity;
    private final SingleWarning full = new SingleWarning();
    private final SingleWarning noStart = new SingleWarning();

    // When the recent flows fill their table, those that were not reported meanwhile are forgotten.
    private Rows recent;
    private Rows older;
    private volatile long forgotten;

    /** The two tables together take at most so many octets. */
    RunningTotals(List<InformationElement> counters, long octets) {
        this.counters = counters;
        increases = new long[counters.size()];
        previous = new long[TOTALS + counters.size()];
        recent = new Rows(START, previous.length);
        older = new Rows(START, previous.length);
        capacity = Math.max(1, octets / 2 / recent.octetsPerRow());
    }

    /** What the report that was taken last adds to a counter. */
    long increase(int counter) {
        return increases[counter];
    }

    long forgotten() {
        return forgotten;
    }

    void take(TotalsReport report, RecordView record) {
        long start = report.startMillis(record);
        long end = report.endMillis(record);
        if (start == TotalsReport.NO_TIME) {
            noStart.give("flows have total counters but no start time, so a total that has not fallen is taken to"
                    + " include the flow's previous one; let the exporter send start times or delta counters");
        }
        key[0] = report.flow(record, seed);
        boolean continues = takePrevious(start, end);
        boolean late = continues && start != TotalsReport.NO_TIME && end <= previous[END];
        for (int i = 0; i < increases.length; i++) {
            Field field = report.totals[i];
            if (field != null) {
                long total = field.word(record);
                long before = continues ? previous[TOTALS + i] : 0;
                increases[i] = increase(field, before, total, late);
                previous[TOTALS + i] = late && increases[i] == 0 ? before : total;
            } else if (!continues) {
                previous[TOTALS + i] = 0;
            }
        }
        if (!report.isLast(record)) {
            remember(continues ? previous[START] : start, late ? previous[END] : end);
        }
    }

    /** A total that has fallen is an overtaken report, a counter of 32 bits that has wrapped, or one that was reset. */
    private static long increase(Field field, long before, long total, boolean late) {
        if (Long.compareUnsigned(total, before) >= 0) {
            return total - before;
        }
        if (late) {
            return 0;
        }
        boolean wrapped = field.specifier().length() == Integer.BYTES && before - total > Integer.MAX_VALUE;
        return wrapped ? total - before + (1L << Integer.SIZE) : total;
    }

    /** Moves the report that this one continues, if there is one, out of the tables. */
    private boolean takePrevious(long start, long end) {
        for (int step = 0; step < 3; step++) {
            key[1] = start / JITTER_MILLIS + (step == 2 ? -1 : step);
            if (takeFrom(recent, start, end) || takeFrom(older, start, end)) {
                return true;
            }
        }
        return false;
    }

    private boolean takeFrom(Rows table, long start, long end) {
        int row = table.find(key);
        if (row < 0) {
            return false;
        }
        long earlier = table.get(row, START);
        boolean overlaps = start < table.get(row, END) && earlier < end;
        if (earlier != start && !(overlaps && Math.abs(start - earlier) <= JITTER_MILLIS)) {
            return false;
        }
        System.arraycopy(table.page(row), table.start(row), previous, 0, previous.length);
        table.set(row, START, OVER);
        return true;
    }

    private void remember(long start, long end) {
        key[1] = start / JITTER_MILLIS;
        if (recent.size() >= capacity && recent.find(key) < 0) {
            forgetOlder(end);
        }
        int row = recent.findOrAdd(key);
        recent.set(row, START, start);
        recent.set(row, END, end);
        System.arraycopy(previous, TOTALS, recent.page(row), recent.start(row) + TOTALS, increases.length);
    }

    private void forgetOlder(long now) {
        long open = 0;
        for (int row = 0; row < older.size(); row++) {
            open += older.get(row, START) != OVER && now - older.get(row, END) < LONGEST_SILENCE_MILLIS ? 1 : 0;
        }
        if (open > 0) {
            forgotten += open;
            full.give("more than " + capacity + " flows with total counters are open, and one that is forgotten and"
                    + " reported again counts twice; give Java more memory with -Xmx, or aggregate delta counters");
        }
        Rows emptied = older;
        emptied.clear();
        older = recent;
        recent = emptied;
    }
}
