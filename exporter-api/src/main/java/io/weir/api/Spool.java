package io.weir.api;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A bounded, durable queue of what an exporter could not send yet. Entries are opaque, and come out in the order in
 * which they went in, those of earlier runs first. Each must be decodable without any other, as a damaged one is
 * skipped.
 *
 * <p>One thread may {@link #append} while another reads, acknowledges and rewinds; any thread may ask for the counts. No
 * method waits for another thread's progress. An entry that was read but not acknowledged is read again after
 * {@link #rewind}, or by the next run.
 */
public interface Spool extends Closeable {
    /** The largest entry, in octets. */
    int MAX_ENTRY = 16 << 20;

    /**
     * Adds an entry. Once this returns, the entry survives the death of the process.
     *
     * @param entry the octets between its position and limit, at least one; the position does not move
     * @param records how many records the entry stands for, zero or more
     * @return false if the spool is full, in which case it keeps what it has and refuses this entry
     * @throws IOException if the disk refused it; the spool stays usable, and holds no part of the entry
     */
    boolean append(ByteBuffer entry, int records) throws IOException;

    /**
     * Reads the oldest entry that has not been read.
     *
     * @return a view of it that is valid until the next read, or null if there is none for now
     * @throws IOException if the disk cannot be read
     */
    @Nullable
    ByteBuffer read() throws IOException;

    /**
     * Removes for good the oldest entries that were read, as they have been delivered.
     *
     * @param entries how many; at most the number read and not yet acknowledged
     * @throws IOException if that could not be noted on disk, so that the next run may send them again
     */
    void acknowledge(int entries) throws IOException;

    /** Makes {@link #read} start again at the oldest entry that is not acknowledged. */
    void rewind();

    /**
     * Counts what the spool holds.
     *
     * @return the records of all entries that are not acknowledged, those of earlier runs too
     */
    long records();

    /**
     * Counts what was found damaged since the spool was opened.
     *
     * @return the records of entries that were skipped, as far as that can be told; they are not in {@link #records}
     */
    long damagedRecords();

    /** Forces the entries to disk and lets another process have the spool. A second call does nothing. */
    @Override
    void close() throws IOException;
}
