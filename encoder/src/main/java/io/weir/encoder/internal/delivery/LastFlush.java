package io.weir.encoder.internal.delivery;

import io.weir.api.Deadline;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The end of an exporter's senders. They work side by side, so their time limits do not add up. An interrupt shortens
 * the wait, and is hidden from the sinks meanwhile, as it would close any channel that they touch.
 */
public final class LastFlush {
    private static final Duration POLL = Duration.ofMillis(10);

    /** What a file gets even if the time is up already, as it may be because of another destination. */
    private static final Duration FILE_GRACE = Duration.ofMillis(500);

    /** How long a sink may take to let go of a blocked call once it is closed. */
    private static final Duration ABORT = Duration.ofMillis(500);

    private final List<Sender> senders;
    private @Nullable IOException failure;
    private boolean interrupted;

    private LastFlush(List<Sender> senders) {
        this.senders = senders;
    }

    /**
     * Waits for senders whose queues are finished, as long as each queue allows, and closes their sinks and spools.
     *
     * @throws IOException the first destination's failure, with the others suppressed in it
     */
    public static void of(List<Sender> senders) throws IOException {
        new LastFlush(senders).run();
    }

    private void run() throws IOException {
        if (Thread.interrupted()) {
            onInterrupt();
        }
        try {
            closeSinks();
            Deadline abort = Deadline.after(ABORT);
            for (Sender sender : senders) {
                while (sender.isRunning() && !abort.hasPassed()) {
                    join(sender, abort);
                }
                try {
                    sender.release();
                } catch (IOException e) {
                    note(e);
                }
            }
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
        if (failure != null) {
            throw failure;
        }
    }

    private void closeSinks() {
        Deadline grace = Deadline.after(FILE_GRACE);
        List<Sender> open = new ArrayList<>(senders);
        while (!open.isEmpty()) {
            join(open.get(0), Deadline.after(POLL));
            for (Sender sender : List.copyOf(open)) {
                boolean hasTime = sender.queue().nanosLeft() > 0 || (sender.isFile() && !grace.hasPassed());
                if (!sender.isRunning() || !hasTime) {
                    open.remove(sender);
                    try {
                        sender.abort();
                    } catch (IOException e) {
                        note(e);
                    } catch (RuntimeException e) {
                        note(new IOException("a sink failed to close: " + e, e));
                    }
                }
            }
        }
    }

    private void join(Sender sender, Deadline deadline) {
        try {
            sender.join(deadline);
        } catch (InterruptedException e) {
            onInterrupt();
        }
    }

    private void onInterrupt() {
        interrupted = true;
        for (Sender sender : senders) {
            sender.queue().hurry();
        }
    }

    private void note(IOException another) {
        if (failure == null) {
            failure = another;
        } else {
            failure.addSuppressed(another);
        }
    }
}
