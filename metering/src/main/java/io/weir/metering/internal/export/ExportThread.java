package io.weir.metering.internal.export;

import io.weir.api.Deadline;
import io.weir.api.Exporter;
import io.weir.api.RecordWriter;
import io.weir.metering.internal.Failure;
import io.weir.metering.internal.Handoff;
import io.weir.metering.internal.Settings;
import io.weir.metering.internal.Stopping;
import io.weir.metering.internal.Threads;
import io.weir.metering.internal.table.BatchSink;
import io.weir.metering.internal.table.Entry;
import io.weir.metering.internal.table.EntryLayout;
import io.weir.metering.internal.table.Extensions;
import io.weir.metering.internal.table.FlowBatch;
import io.weir.metering.internal.table.FlowView;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The ring of finished flows, and the thread that turns them into records for the exporter. */
public final class ExportThread implements BatchSink {
    private static final int SLOTS = 32;
    private static final long FLUSH_NANOS = 200_000_000;

    private final Exporter exporter;
    private final Failure failure;
    private final Reports reports = new Reports();
    private final Handoff<FlowBatch> ring;
    private final Stopping stopping;
    private final Timeline timeline = new Timeline();
    private final Extensions extensions;

    /** The answers that {@link #confirm} still owes. */
    private final Set<CompletableFuture<Boolean>> questions = ConcurrentHashMap.newKeySet();

    /** The flows that the tables have given up. */
    private final AtomicLong taken = new AtomicLong();

    private final AtomicLong exported = new AtomicLong();
    private final AtomicLong notSent = new AtomicLong();
    private volatile Reports.@Nullable Report livePeriodic;
    private volatile State state = State.WORKING;

    private enum State {
        WORKING,
        /** The time to stop in is up, and what is left is only counted. */
        OUT_OF_TIME,
        CLOSED
    }

    public ExportThread(Settings settings, Exporter exporter, Stopping stopping) {
        this.exporter = exporter;
        this.stopping = stopping;
        failure = settings.failure();
        extensions = new Extensions(settings);
        EntryLayout layout = extensions.layout();
        for (Consumer<RecordWriter> announcement : extensions.announcements()) {
            reports.add(Reports.AT_ONCE, announcement::accept);
        }
        ring = new Handoff<>("weir-export", SLOTS, () -> new FlowBatch(layout), new Worker(settings, extensions));
    }

    public Reports reports() {
        return reports;
    }

    /** The instances that write the records. Other threads may only ask what they have declared. */
    public Extensions extensions() {
        return extensions;
    }

    public Timeline timeline() {
        return timeline;
    }

    public Stopping stopping() {
        return stopping;
    }

    /** Has records flushed as they come, each time behind a report. */
    public void goLive(Reports.Report periodic) {
        exporter.realTime();
        livePeriodic = periodic;
    }

    @Override
    public @Nullable FlowBatch offer(FlowBatch batch) {
        int size = batch.size();
        FlowBatch empty = ring.offer(batch);
        if (empty != null) {
            taken.addAndGet(size);
        }
        return empty;
    }

    @Override
    public FlowBatch put(FlowBatch batch) {
        for (int attempt = 0; ; attempt++) {
            FlowBatch empty = offer(batch);
            if (empty != null) {
                return empty;
            } else if (stopping.isOutOfTime()) {
                taken.addAndGet(batch.size());
                notSent.addAndGet(batch.size());
                batch.clear();
                return batch;
            }
            stopping.pause(attempt);
        }
    }

    /** Has the exporter confirm all that the ring holds now. The answer is no if the meter fails or closes first. */
    public void confirm(CompletableFuture<Boolean> answer) {
        questions.add(answer);
        FlowBatch question = new FlowBatch(extensions.layout());
        question.answer = answer;
        for (int attempt = 0;
                state == State.WORKING && !stopping.isOutOfTime() && ring.offer(question) == null;
                attempt++) {
            stopping.pause(attempt);
        }
        if (state != State.WORKING || stopping.isOutOfTime()) {
            settle(answer, false);
        }
    }

    @SuppressWarnings("CollectionUndefinedEquality") // Each question is itself.
    private void settle(CompletableFuture<Boolean> question, boolean safe) {
        questions.remove(question);
        question.complete(safe);
    }

    /** Records that never reached the exporter, after a failure or as the last flush ran out of time. */
    public long notSent() {
        // A thread that is stuck in the exporter never gets to count what the ring still holds.
        return state == State.CLOSED ? taken.get() - exported.get() : notSent.get();
    }

    /** The flows that the tables have handed over. */
    public long takenFlows() {
        return taken.get();
    }

    public long exportedFlows() {
        return exported.get();
    }

    public double fill() {
        return ring.fill();
    }

    /** Exports what the ring holds, and closes the exporter. No table may offer any more. */
    public void close() throws IOException {
        boolean ending = false;
        boolean ended = false;
        for (int attempt = 0; !ended && !stopping.isOutOfTime(); attempt++) {
            ending = ending || ring.offerEnd();
            ended = ending && ring.awaitEnd();
            if (!ended) {
                stopping.pause(attempt);
            }
        }
        state = ended ? State.WORKING : State.OUT_OF_TIME;
        try {
            closeExporter();
        } finally {
            // Closing frees a thread that waits in one of Weir's exporters. One that is stuck elsewhere is left behind.
            Deadline patience = Deadline.after(Duration.ofSeconds(1));
            while (!ended && !patience.hasPassed()) {
                ending = ending || ring.offerEnd();
                ended = ring.awaitEnd();
            }
            state = State.CLOSED;
            questions.forEach(question -> settle(question, false));
        }
    }

    /** Closes on a thread that no one interrupts, as that would close a file's channel with its data unwritten. */
    private void closeExporter() throws IOException {
        Failure closing = new Failure();
        Thread closer = new Thread("weir-close") {
            @Override
            public void run() {
                try {
                    exporter.close();
                } catch (Throwable e) {
                    closing.set(e);
                }
            }
        };
        closer.setDaemon(true);
        closer.start();
        while (!Threads.join(closer, 20)) {
            stopping.heedInterrupt();
            stopping.heedStall();
        }
        closing.rethrow();
    }

    private final class Worker implements Handoff.Worker<FlowBatch> {
        private final FlowRecords records;
        private final FlowView view;
        private final RecordWriter out;
        private long lastFlush = System.nanoTime();
        private boolean unflushed;
        private boolean broken;

        Worker(Settings settings, Extensions extensions) {
            view = new FlowView(extensions.layout());
            records = new FlowRecords(extensions, settings, exporter, view);
            out = exporter.newWriter().domain(settings.domain());
        }

        @Override
        public void take(FlowBatch batch) {
            int size = batch.size();
            int written = 0;
            long before = exported.get();
            try {
                for (; written < size && isWorking(); written++) {
                    write(batch.show(written, view));
                    exported.setRelease(before + written + 1);
                }
                if (isWorking()) {
                    advanceTo(batch.clock, batch.epochNanos);
                    unflushed |= size > 0;
                    if (livePeriodic != null && System.nanoTime() - lastFlush >= FLUSH_NANOS) {
                        flush();
                    }
                }
            } catch (UncheckedIOException e) {
                written = Math.min(size, written + 1); // The exporter has counted this one itself.
                exported.set(before + written);
                fail(e);
            } catch (RuntimeException | Error e) {
                fail(e);
            }
            notSent.addAndGet(size - written);
            if (batch.answer != null) {
                ask(batch.answer);
                batch.answer = null;
            }
            batch.clear();
            stopping.onProgress();
        }

        private void ask(CompletableFuture<Boolean> answer) {
            try {
                if (isWorking()) {
                    reports.writeDue(Long.MAX_VALUE, out);
                    flush();
                    boolean whole = notSent.get() == 0 && !failure.isSet();
                    exporter.confirm().whenComplete((safe, thrown) -> settle(answer, whole && thrown == null && safe));
                    return;
                }
            } catch (RuntimeException | Error e) {
                fail(e);
            }
            settle(answer, false);
        }

        private void write(FlowView flow) {
            advanceTo(flow.shared(Entry.ENDED_CLOCK), flow.shared(Entry.ENDED_NANOS));
            records.write();
        }

        private void advanceTo(long clock, long epochNanos) {
            timeline.advance(exporter, clock, epochNanos);
            unflushed |= reports.writeDue(clock, out);
        }

        private void flush() {
            Reports.Report periodic = livePeriodic;
            if (periodic != null) {
                periodic.write(out);
            }
            if (unflushed || periodic != null) {
                exporter.flush();
            }
            unflushed = false;
            lastFlush = System.nanoTime();
        }

        @Override
        public void idle() {
            try {
                if (isWorking()) {
                    flush();
                }
            } catch (RuntimeException | Error e) {
                fail(e);
            }
        }

        @Override
        public void end() {
            records.finish();
            try {
                if (isWorking()) {
                    advanceTo(Long.MAX_VALUE, 0);
                    if (livePeriodic != null) {
                        flush();
                    }
                }
            } catch (RuntimeException | Error e) {
                fail(e);
            }
        }

        private boolean isWorking() {
            return state == State.WORKING && !broken;
        }

        private void fail(Throwable e) {
            broken = true;
            if (state == State.WORKING) {
                failure.set(e);
            }
        }
    }
}
