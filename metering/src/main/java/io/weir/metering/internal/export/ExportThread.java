package io.weir.metering.internal.export;

import io.weir.api.Exporter;
import io.weir.api.RecordWriter;
import io.weir.metering.internal.Failure;
import io.weir.metering.internal.Handoff;
import io.weir.metering.internal.Settings;
import io.weir.metering.internal.table.BatchSink;
import io.weir.metering.internal.table.Entry;
import io.weir.metering.internal.table.EntryLayout;
import io.weir.metering.internal.table.Extensions;
import io.weir.metering.internal.table.FlowBatch;
import io.weir.metering.internal.table.FlowView;
import java.io.IOException;
import java.io.UncheckedIOException;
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
    private final long closeNanos;
    private final AtomicLong notSent = new AtomicLong();
    private volatile Reports.@Nullable Report livePeriodic;
    private volatile long deadline;
    private volatile boolean limited;
    private volatile boolean abandoned;
    private boolean renewed;

    public ExportThread(Settings settings, Exporter exporter, Failure failure) {
        this.exporter = exporter;
        this.failure = failure;
        closeNanos = settings.closeNanos();
        Extensions extensions = new Extensions(settings);
        EntryLayout layout = extensions.layout();
        for (Consumer<RecordWriter> announcement : extensions.announcements()) {
            reports.add(Reports.AT_ONCE, announcement::accept);
        }
        ring = new Handoff<>("weir-export", SLOTS, () -> new FlowBatch(layout), new Worker(settings, extensions));
    }

    public Reports reports() {
        return reports;
    }

    /** Has records flushed as they come, each time behind a report. */
    public void goLive(Reports.Report periodic) {
        exporter.realTime();
        livePeriodic = periodic;
    }

    /** Starts the time that the last flush may take. Any thread may call this. */
    public synchronized void limitWaiting() {
        if (!limited || renewed) {
            renewed = false;
            deadline = System.nanoTime() + closeNanos;
            limited = true;
        }
    }

    /** The same, but the time starts again with each batch that the exporter takes. */
    public synchronized void limitStalling() {
        if (!limited) {
            limitWaiting();
            renewed = true;
        }
    }

    private synchronized void onProgress() {
        if (renewed) {
            deadline = System.nanoTime() + closeNanos;
        }
    }

    private boolean isOutOfTime() {
        return limited && System.nanoTime() - deadline >= 0;
    }

    @Override
    public @Nullable FlowBatch offer(FlowBatch batch) {
        return ring.offer(batch);
    }

    @Override
    public FlowBatch put(FlowBatch batch) {
        for (int attempt = 0; ; attempt++) {
            FlowBatch empty = ring.offer(batch);
            if (empty != null) {
                return empty;
            } else if (isOutOfTime()) {
                notSent.addAndGet(batch.size());
                batch.clear();
                return batch;
            }
            Handoff.pause(attempt);
        }
    }

    /** Records that never reached the exporter, after a failure or as the last flush ran out of time. */
    public long notSent() {
        return notSent.get();
    }

    public double fill() {
        return ring.fill();
    }

    /** Exports what the ring holds, and closes the exporter. No table may offer any more. */
    public void close() throws IOException {
        boolean ending = false;
        boolean ended = false;
        for (int attempt = 0; !ended && !isOutOfTime(); attempt++) {
            ending = ending || ring.offerEnd();
            if (ending) {
                ended = ring.awaitEnd();
            } else {
                Handoff.pause(attempt);
            }
        }
        abandoned = !ended;
        try {
            exporter.close();
        } finally {
            // Closing frees a thread that waits in one of Weir's exporters. One that is stuck elsewhere is left behind.
            for (int attempt = 0; !ended && attempt < 50; attempt++) {
                ending = ending || ring.offerEnd();
                ended = ring.awaitEnd();
            }
        }
    }

    private final class Worker implements Handoff.Worker<FlowBatch> {
        private final FlowRecords records;
        private final FlowView view;
        private final RecordWriter out;
        private long epochMillis;
        private long lastFlush = System.nanoTime();
        private boolean unflushed;
        private boolean broken;

        Worker(Settings settings, Extensions extensions) {
            records = new FlowRecords(extensions, settings);
            view = new FlowView(extensions.layout());
            out = exporter.newWriter().domain(settings.domain());
        }

        @Override
        public void take(FlowBatch batch) {
            int size = batch.size();
            int written = 0;
            try {
                for (; written < size && isWorking(); written++) {
                    write(batch.show(written, view));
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
                fail(e);
            } catch (RuntimeException | Error e) {
                fail(e);
            }
            notSent.addAndGet(size - written);
            batch.clear();
            onProgress();
        }

        private void write(FlowView flow) {
            advanceTo(flow.shared(Entry.ENDED_CLOCK), flow.shared(Entry.ENDED_NANOS));
            records.write(flow, out);
        }

        private void advanceTo(long clock, long epochNanos) {
            long millis = epochNanos / 1_000_000;
            if (millis > epochMillis) {
                epochMillis = millis;
                exporter.advanceTo(millis);
            }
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
            try {
                if (isWorking()) {
                    reports.writeDue(Long.MAX_VALUE, out);
                    if (livePeriodic != null) {
                        flush();
                    }
                }
            } catch (RuntimeException | Error e) {
                fail(e);
            }
        }

        private boolean isWorking() {
            return !abandoned && !broken;
        }

        private void fail(Throwable e) {
            broken = true;
            if (!abandoned) {
                failure.set(e);
            }
        }
    }
}
