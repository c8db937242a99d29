package io.weir.encoder.internal.delivery;

import io.weir.api.Deadline;
import io.weir.api.Destination;
import io.weir.encoder.internal.batch.ExportClock;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How long a destination may still be waited for. Two limits run: the deadline of the whole chain, and from
 * {@code close()} on the exporter's own patience. The {@link SendQueue}'s monitor guards it.
 */
final class StopLimit {
    private static final Duration SHORT_PATIENCE = Duration.ofSeconds(5);
    private static final Duration LONG_PATIENCE = Duration.ofSeconds(30);

    private final Destination destination;
    private final ExportClock clock;
    private final @Nullable Duration closeTimeout;
    private @Nullable Deadline deadline;
    private @Nullable Deadline patience;

    StopLimit(Destination destination, ExportClock clock, @Nullable Duration closeTimeout) {
        this.destination = destination;
        this.clock = clock;
        this.closeTimeout = closeTimeout;
    }

    void stopBy(Deadline end) {
        deadline = end.orEarlier(deadline);
    }

    /** The chain's deadline takes the place of the default patience, but not of one that was asked for. */
    void beginClosing() {
        if (closeTimeout != null) {
            patience = Deadline.after(closeTimeout);
        } else if (deadline == null) {
            Duration retry = destination.retryGiven() ? destination.retry() : Duration.ZERO;
            patience = Deadline.after(clock.isUnending() ? SHORT_PATIENCE : LONG_PATIENCE.plus(retry));
        }
    }

    void onInterrupt() {
        patience = Deadline.after(interruptedPatience()).orEarlier(patience);
    }

    /** How long an interrupted thread still waits for a delivery. */
    Duration interruptedPatience() {
        return closeTimeout != null && closeTimeout.compareTo(SHORT_PATIENCE) < 0 ? closeTimeout : SHORT_PATIENCE;
    }

    /** For a source with an end, each delivery starts the patience anew. */
    void onDelivery() {
        if (patience != null && !clock.isUnending()) {
            patience = Deadline.after(patience.limit());
        }
    }

    boolean hasDeadline() {
        return deadline != null;
    }

    /** {@link Long#MAX_VALUE} while no limit runs. */
    long nanosLeft() {
        return Math.min(nanosLeft(deadline), nanosLeft(patience));
    }

    private static long nanosLeft(@Nullable Deadline limit) {
        return limit == null ? Long.MAX_VALUE : limit.remainingNanos();
    }
}
