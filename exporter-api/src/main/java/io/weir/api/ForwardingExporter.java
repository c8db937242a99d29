package io.weir.api;

import java.io.IOException;
import java.util.Objects;
import java.util.concurrent.CompletionStage;

/**
 * The base of a stage: it passes every call on to the next exporter, so that time, stopping and confirmation reach the
 * end of the chain. Override {@link #export} to change or drop records. A stage that holds records back also overrides
 * {@link #confirm} and {@link #close}. It is as safe for threads as the next exporter is.
 */
public abstract class ForwardingExporter implements Exporter {
    private final Exporter next;

    /** Makes a stage in front of an exporter, which it closes when it is closed itself. */
    protected ForwardingExporter(Exporter next) {
        this.next = Objects.requireNonNull(next, "next");
    }

    /** The exporter behind this stage. */
    protected final Exporter next() {
        return next;
    }

    @Override
    public boolean export(DataRecord record) {
        return next.export(record);
    }

    @Override
    public void advanceTo(long epochMillis) {
        next.advanceTo(epochMillis);
    }

    @Override
    public void stepTo(long epochMillis) {
        next.stepTo(epochMillis);
    }

    @Override
    public void realTime() {
        next.realTime();
    }

    @Override
    public void unending() {
        next.unending();
    }

    @Override
    public int maxMessage() {
        return next.maxMessage();
    }

    @Override
    public void withdraw(Template template) {
        next.withdraw(template);
    }

    @Override
    public void flush() {
        next.flush();
    }

    @Override
    public CompletionStage<Boolean> confirm() {
        return next.confirm();
    }

    @Override
    public void stopBy(Deadline deadline) {
        next.stopBy(deadline);
    }

    @Override
    public ExportCounters counters() {
        return next.counters();
    }

    @Override
    public void close() throws IOException {
        next.close();
    }
}
