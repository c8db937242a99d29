package io.weir.metering.internal.pipeline;

import io.weir.metering.PacketSource;
import io.weir.metering.internal.Failure;
import io.weir.metering.internal.Stopping;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.channels.ClosedByInterruptException;

/** Polls one source to its end, and between polls passes on time, orders and the count of lost frames. */
final class Poller implements Runnable {
    private static final long DROPS_NANOS = 200_000_000;

    /** Twice as long as a live source may wait for a frame. */
    private static final long STALL_NANOS = 200_000_000;

    private static final long MILLISECOND = 1_000_000;

    private final Intake intake;
    private final Stopping stopping;
    private final boolean live;
    private final PacketSource source;
    private final Lane lane;
    private final LaneWatch watch;
    private final Failure broken;
    private long stoppedAt;
    private boolean stalled;
    private long drops;
    private long dropsClock;

    /** @param broken takes the source's failure, and stops the pollers that share it */
    Poller(Intake intake, boolean live, PacketSource source, Lane lane, LaneWatch watch, Failure broken) {
        this.intake = intake;
        this.live = live;
        this.source = source;
        this.lane = lane;
        this.watch = watch;
        this.broken = broken;
        stopping = intake.export.stopping();
    }

    @Override
    public void run() {
        Failure failure = intake.settings.failure();
        try {
            // The JIT may never compile a loop that is running, so the work is in a method of its own.
            for (int count = 0; count != PacketSource.END && !failure.isSet(); ) {
                count = poll();
            }
        } catch (IOException | RuntimeException | Error e) {
            stopping.heedInterrupt();
            if (!(stopping.hasBegun() && isInterruption(e))) {
                broken.set(e); // The flows so far are whole, and are still exported.
            }
        }
        lane.settle();
        lane.flush();
    }

    private int poll() throws IOException {
        stopIfDue();
        lane.obey();
        long polled = live ? System.nanoTime() : 0;
        long before = lane.epochNanos();
        int count = source.poll(lane);
        if (count == PacketSource.END && stoppedAt != 0) {
            watch.hasSeenAllUntil(stoppedAt);
        } else {
            watch.hasSeen(count > 0 ? lane.lastFrameNanos() : before);
        }
        // After a stall, frames may have piled up since the source found none, and the clock must not pass them.
        stalled = live && !stalled && System.nanoTime() - polled > STALL_NANOS;
        if (live && count == 0 && !stalled) {
            lane.onTick();
        }
        lane.flush();
        if (count == PacketSource.END || lane.clock() - dropsClock >= DROPS_NANOS) {
            readDrops();
        }
        return count;
    }

    private void stopIfDue() throws IOException {
        stopping.heedInterrupt();
        if (stoppedAt == 0 && (stopping.hasBegun() || broken.isSet())) {
            stoppedAt = LaneWatch.wallNanos() - MILLISECOND;
            source.stop();
        }
    }

    private void readDrops() {
        dropsClock = lane.clock();
        long total = source.kernelDrops();
        intake.totals.kernelDrops.addAndGet(total - drops);
        drops = total;
        watch.mark(total);
    }

    private static boolean isInterruption(Throwable e) {
        Throwable cause = e.getCause();
        return e instanceof ClosedByInterruptException
                || e instanceof InterruptedIOException
                || (cause != null && isInterruption(cause));
    }
}
