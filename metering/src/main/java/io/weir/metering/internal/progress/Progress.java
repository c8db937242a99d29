package io.weir.metering.internal.progress;

import io.weir.api.RecordWriter;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Where a meter tells an extension from when to when it saw every packet, and has exported them. There is one for each
 * meter. Once the meter runs, only its export thread uses it.
 */
public final class Progress {
    /** While an extension listens, no record of a live meter stays open for longer. */
    public static final long PROMPT_NANOS = TimeUnit.SECONDS.toNanos(1);

    /** The meter's extension setup is one of these. */
    public interface Source {
        Progress progress();
    }

    /** Writes and commits an options record. */
    @FunctionalInterface
    public interface Listener {
        /**
         * Takes a report. Both times are 0 in a replay, which reports only its end.
         *
         * @param from since when the meter has missed no frame, in nanoseconds since 1970
         * @param to the time up to which every packet is in an exported record
         */
        void report(RecordWriter out, long from, long to, boolean last);
    }

    private final long domain;
    private final long activeNanos;
    private volatile @Nullable Listener listener;
    private volatile long process;

    public Progress(long domain, long activeNanos) {
        this.domain = domain;
        this.activeNanos = activeNanos;
    }

    /** Takes the first listener. That is the instance of the export thread, which is made before all others. */
    public void listen(Listener first) {
        if (listener == null) {
            listener = first;
        }
    }

    public @Nullable Listener listener() {
        return listener;
    }

    /** Gives the run an ID, which tells it from the runs before. */
    public void goLive() {
        process = Math.max(1, (System.currentTimeMillis() * 1000 + System.nanoTime() % 1000) & 0xffff_ffffL);
    }

    /** 0 unless the meter is live. */
    public long process() {
        return process;
    }

    public long domain() {
        return domain;
    }

    /** The active timeout that holds. */
    public long activeNanos() {
        return shorten(activeNanos);
    }

    /** What becomes of an active timeout. */
    public long shorten(long nanos) {
        return process != 0 && listener != null ? Math.min(nanos, PROMPT_NANOS) : nanos;
    }
}
