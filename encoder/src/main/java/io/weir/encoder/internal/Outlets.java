package io.weir.encoder.internal;

import io.weir.api.Deadline;
import io.weir.api.Destination;
import io.weir.api.ExportCounters;
import io.weir.api.MessageSink;
import io.weir.api.Template;
import io.weir.api.internal.Failures;
import io.weir.api.internal.RecordView;
import io.weir.encoder.internal.batch.ExportClock;
import io.weir.encoder.internal.delivery.SendQueue;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.Lock;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The destinations of an exporter, which come and go while it runs. Whatever passes records on or changes the set holds
 * the exporter's lock. The rest takes only this monitor, under which nothing waits.
 */
public final class Outlets {
    private final ExportClock clock;
    private final Lock lock;
    private final @Nullable Duration closeTimeout;
    private final boolean flowKeys;
    private final AtomicLong flows = new AtomicLong();
    private final StandingCopies standing = new StandingCopies();
    private final List<SendQueue> queues = new ArrayList<>();

    /** Removed, and still at their last flush. */
    private final List<Outlet> leaving = new ArrayList<>();

    private volatile Outlet[] current = {};
    private volatile int maxMessage;
    private @Nullable Deadline deadline;
    private long notSentByFormer;

    /** Whether those that were removed since the latest question got all that they were given. */
    private CompletableFuture<Boolean> formerAreSafe = CompletableFuture.completedFuture(true);

    public Outlets(ExportClock clock, Lock lock, @Nullable Duration closeTimeout, boolean flowKeys) {
        this.clock = clock;
        this.lock = lock;
        this.closeTimeout = closeTimeout;
        this.flowKeys = flowKeys;
    }

    /** Opens the sink's spool, if it has one, and starts nothing yet. Needs no lock. */
    public Outlet open(MessageSink sink) throws IOException {
        Destination destination = sink.destination();
        try {
            SendQueue queue = new SendQueue(sink, clock, closeTimeout, queues);
            if (destination.scheme() == Destination.Scheme.CUSTOM
                    && destination.spool().isPresent()
                    && !queue.isDurable()) {
                throw new IOException("the sink has no spool; pass it through Transports.spooled");
            }
            return new Outlet(sink, queue, clock, lock, flowKeys);
        } catch (IOException e) {
            throw new IOException(destination + ": " + Failures.reason(e), e);
        }
    }

    /** Starts a destination, with the standing records. */
    public void add(Outlet outlet) {
        queues.add(outlet.queue());
        synchronized (this) {
            outlet.joinAt(flows.get());
            if (deadline != null) {
                outlet.queue().stopBy(deadline);
            }
            Outlet[] more = Arrays.copyOf(current, current.length + 1);
            more[current.length] = outlet;
            replace(more);
        }
        outlet.encoder().squeeze(true);
        for (RecordView record : standing.all()) {
            outlet.export(record);
        }
        outlet.encoder().squeeze(false);
        outlet.sender().start();
    }

    /** Gives a destination its last records. Its last flush and {@link #forget} are to follow. */
    public void remove(Outlet outlet) {
        synchronized (this) {
            outlet.leaveAt(flows.get());
            leaving.add(outlet);
            formerAreSafe = formerAreSafe.thenCombine(outlet.confirm(), Boolean::logicalAnd);
            replace(Arrays.stream(current)
                    .filter(other -> !other.equals(outlet))
                    .toArray(Outlet[]::new));
        }
        outlet.finish();
        queues.remove(outlet.queue());
    }

    /** Needs no lock. */
    public synchronized ExportCounters.PerDestination forget(Outlet outlet) {
        ExportCounters.PerDestination last = outlet.counters(flows.get());
        leaving.remove(outlet);
        notSentByFormer += last.notSentRecords();
        return last;
    }

    private void replace(Outlet[] outlets) {
        int smallest = Integer.MAX_VALUE;
        for (Outlet outlet : outlets) {
            smallest = Math.min(smallest, outlet.sink().destination().maxMessage());
        }
        maxMessage = smallest;
        current = outlets;
    }

    /** Needs no lock. The array must not be changed. */
    public Outlet[] current() {
        return current;
    }

    /** Needs no lock. */
    @SuppressWarnings("ReferenceEquality") // Two sinks may be equal, and still be two destinations.
    public @Nullable Outlet find(MessageSink sink) {
        for (Outlet outlet : current) {
            if (outlet.sink() == sink) {
                return outlet;
            }
        }
        return null;
    }

    /** Needs no lock. */
    public int maxMessage() {
        return maxMessage;
    }

    /**
     * Returns false if a destination has counted the record as not sent.
     *
     * @throws UncheckedIOException if all have failed for good
     */
    public boolean export(RecordView record) {
        if (record.template().scopeCount() == 0) {
            flows.setRelease(flows.getPlain() + 1);
        } else {
            standing.offer(record);
        }
        boolean taken = true;
        for (Outlet outlet : current) {
            taken &= outlet.export(record);
        }
        if (!taken) {
            failIfAllAreDead();
        }
        return taken;
    }

    private void failIfAllAreDead() {
        for (Outlet outlet : current) {
            if (!outlet.isDead()) {
                return;
            }
        }
        IOException failure = current[0].sender().failure();
        throw new UncheckedIOException(failure.getMessage(), failure);
    }

    /** Keeps the standing records of these templates from destinations that are added later. */
    public void withdrawStanding(Predicate<Template> withdrawn) {
        standing.withdraw(withdrawn);
    }

    /** Needs no lock. Nothing comes of it before each outlet passes its questions on. */
    public synchronized CompletableFuture<Boolean> confirm() {
        CompletableFuture<Boolean> all = formerAreSafe;
        formerAreSafe = all.thenApply(answered -> true);
        for (Outlet outlet : current) {
            all = all.thenCombine(outlet.confirm(), Boolean::logicalAnd);
        }
        return all;
    }

    /** Needs no lock. */
    public synchronized void stopBy(Deadline end) {
        deadline = end.orEarlier(deadline);
        for (Outlet outlet : all()) {
            outlet.queue().stopBy(end);
        }
    }

    /** Needs no lock. */
    public synchronized ExportCounters counters() {
        long offered = flows.get();
        long notSent = notSentByFormer;
        List<ExportCounters.PerDestination> destinations = new ArrayList<>();
        for (Outlet outlet : all()) {
            ExportCounters.PerDestination counters = outlet.counters(offered);
            notSent += counters.notSentRecords();
            destinations.add(counters);
        }
        return new ExportCounters(offered, notSent, destinations);
    }

    private List<Outlet> all() {
        List<Outlet> all = new ArrayList<>(Arrays.asList(current));
        all.addAll(leaving);
        return all;
    }
}
