package io.weir.api;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;

/**
 * Takes records: to send them as IPFIX, or as a stage in front of another exporter. Only {@link #export} needs
 * implementing, so a lambda can receive a meter's flows.
 *
 * <p>Weir's exporters may be called from any thread. To produce records on several threads, give each its own
 * {@linkplain #newWriter writer}.
 */
@FunctionalInterface
public interface Exporter extends Closeable {
    /**
     * Takes a record, which is borrowed until this returns.
     *
     * @return false if it was refused or dropped for some destination, and counted as not sent
     * @throws java.io.UncheckedIOException if every destination has failed for good, so that going on is pointless
     */
    boolean export(DataRecord record);

    /** Makes a writer that commits to this exporter. */
    default RecordWriter newWriter() {
        return new RecordWriter(this);
    }

    /**
     * Sets the clock for export times, file rotation and aggregation intervals. It never runs backwards. Until the
     * first call, an exporter uses the system's clock.
     */
    default void advanceTo(long epochMillis) {}

    /** Says that records come from a live source, so that a slow or dead destination must not hold up the others. */
    default void realTime() {}

    /** The smallest message limit, in octets, of the destinations behind this exporter. */
    default int maxMessage() {
        return 65_535;
    }

    /** Withdraws a template and frees its ID. Using the template again, in a list too, defines it anew. */
    default void withdraw(Template template) {}

    /** Sends part-filled messages on their way, without waiting for them to arrive. */
    default void flush() {}

    /** The counters so far, which are final after {@link #close}. */
    default ExportCounters counters() {
        return new ExportCounters(0, 0, List.of());
    }

    /**
     * Sends what is left, and closes all that lies behind this exporter. A second call does nothing.
     *
     * @throws IOException if a destination has failed, naming it and the cause
     */
    @Override
    default void close() throws IOException {}
}
