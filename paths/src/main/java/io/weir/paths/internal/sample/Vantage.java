package io.weir.paths.internal.sample;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An observation point, with the runs of its probe in the order in which they became known. */
public final class Vantage {
    /** So many packets may be missing from the end of a capture by ordinary loss. */
    public static final int USUAL_TAIL = 2;

    public final String name;
    public final int index;
    public final List<Observation> runs = new ArrayList<>();

    /** Packets that were sent towards it too late to be seen. */
    public long missedAfterEnd;

    public Vantage(String name, int index) {
        this.name = name;
        this.index = index;
    }

    /** The run that an exporter goes on with, or null if it begins another. */
    public @Nullable Observation resumed(long process) {
        for (Observation run : runs) {
            if (run.isResumedBy(process)) {
                return run;
            }
        }
        return null;
    }

    /** The one run that touches this range. Null if there is none, or if two probes share the name. */
    public @Nullable Observation runAt(long from, long to) {
        Observation found = null;
        for (int i = 0; i < runs.size(); i++) {
            if (runs.get(i).overlaps(from, to)) {
                if (found != null) {
                    return null;
                }
                found = runs.get(i);
            }
        }
        return found;
    }

    /** Whether this point would have listed a packet that the sender listed, had it come by in this range of time. */
    public boolean wouldHaveSeen(Vantage sender, long sent, long from, long to) {
        Observation run = runAt(from, to);
        if (run == null || !run.covers(from, to)) {
            return false;
        }
        Observation sending = sender.runAt(sent, sent);
        return (sending == null ? sender.settings() : sending.settings).agreeWith(run.settings);
    }

    /** Whether two of its runs observed at the same time. */
    public boolean hasTwins() {
        for (int i = 1; i < runs.size(); i++) {
            for (int j = 0; j < i; j++) {
                if (runs.get(i).overlaps(runs.get(j).start(), runs.get(j).end())) {
                    return true;
                }
            }
        }
        return false;
    }

    public @Nullable Observation latest() {
        return runs.isEmpty() ? null : runs.get(runs.size() - 1);
    }

    public SampleSettings settings() {
        Observation run = latest();
        return run == null ? SampleSettings.UNKNOWN : run.settings;
    }

    public long start() {
        return runs.stream().mapToLong(Observation::start).min().orElse(Long.MAX_VALUE);
    }

    /** See {@link Observation#earliestTime}. */
    public long earliestTime() {
        return runs.stream().mapToLong(Observation::earliestTime).min().orElse(Long.MAX_VALUE);
    }

    public long end() {
        return runs.stream().mapToLong(Observation::end).max().orElse(Long.MIN_VALUE);
    }
}
