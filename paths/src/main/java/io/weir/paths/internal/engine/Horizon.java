package io.weir.paths.internal.engine;

import io.weir.paths.internal.count.LongDeque;
import io.weir.paths.internal.sample.Observation;
import io.weir.paths.internal.sample.Vantage;
import java.util.Arrays;
import java.util.Collection;

/** Decides how far an engine may go: as far as every point has reported, or as the foremost had when patience began. */
final class Horizon {
    /** Stands for the time when nothing more is expected. */
    static final long OVER = Long.MAX_VALUE;

    /** Where no list says which points there are, more are given this long to turn up after the last. */
    private static final long GATHERING_NANOS = 3_000_000_000L;

    /** A point whose reports are this far ahead of the wall clock has a wrong clock, and is followed by no other. */
    static final long AHEAD_MICROS = 10_000_000;

    private static final long NEVER = Long.MIN_VALUE;

    private final long patience;
    private final boolean listed;

    /** Pairs of a reading of the wall clock and the foremost report then. */
    private final LongDeque leads = new LongDeque();

    /** By the index of a point. */
    private long[] heardAt = new long[0];

    private long firstHeard = NEVER;
    private long lastNewcomer;
    private long overdue = Long.MIN_VALUE;

    Horizon(PathSettings settings) {
        patience = settings.patienceNanos();
        listed = !settings.expected().isEmpty();
    }

    void hear(Vantage point, long now) {
        if (point.index >= heardAt.length) {
            int known = heardAt.length;
            heardAt = Arrays.copyOf(heardAt, 2 * point.index + 1);
            Arrays.fill(heardAt, known, heardAt.length, NEVER);
        }
        firstHeard = firstHeard == NEVER ? now : firstHeard;
        lastNewcomer = heardAt[point.index] == NEVER ? now : lastNewcomer;
        heardAt[point.index] = now;
    }

    /** For how long a point has been silent. One that never spoke counts from when the first did. */
    long silence(Vantage point, long now) {
        long heard = point.index < heardAt.length && heardAt[point.index] != NEVER ? heardAt[point.index] : firstHeard;
        return heard == NEVER ? 0 : now - heard;
    }

    /** The time before which no sample is waited for any longer, or {@link #OVER}. */
    long at(Collection<Vantage> points, long now) {
        long common = OVER;
        long lead = Long.MIN_VALUE;
        long wall = System.currentTimeMillis() * 1000;
        for (Vantage point : points) {
            Observation run = point.latest();
            long reported = run == null ? Long.MIN_VALUE : run.reportedUntil();
            if (silence(point, now) < patience) {
                common = Math.min(common, reported);
            }
            long reached = Math.min(reported, point.end());
            lead = reached <= wall + AHEAD_MICROS ? Math.max(lead, reached) : lead;
        }
        if (leads.size() == 0 || leads.get(leads.size() - 1) != lead) {
            leads.addLast(now);
            leads.addLast(lead);
        }
        while (leads.size() > 0 && now - leads.get(0) >= patience) {
            leads.removeFirst();
            overdue = leads.removeFirst();
        }
        long grace = points.size() < 2 ? patience : listed ? 0 : Math.min(patience, GATHERING_NANOS);
        return firstHeard == NEVER || now - lastNewcomer < grace ? overdue : Math.max(common, overdue);
    }

    /** Forgets how far the points had come, as their clocks were set back. */
    void rewind() {
        overdue = Long.MIN_VALUE;
        while (leads.size() > 0) {
            leads.removeFirst();
        }
    }
}
