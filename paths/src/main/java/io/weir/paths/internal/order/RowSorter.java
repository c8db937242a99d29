package io.weir.paths.internal.order;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.weir.api.internal.Failures;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/** Sorts any number of rows of longs by their first two, stably, in a few megabytes and one temporary file. */
public final class RowSorter implements Closeable {
    private static final int LONGS_IN_MEMORY = 1 << 19;

    private final int width;
    private final int runLength;
    private final Path folder;
    private long[] rows;
    private long[] spare = new long[0];
    private int size;
    private int runs;
    private boolean sealed;
    private @Nullable FileChannel file;
    private final ByteBuffer transfer = ByteBuffer.allocate(1 << 16).order(ByteOrder.nativeOrder());

    public RowSorter(int width, Path folder) {
        this.width = width;
        this.folder = folder;
        runLength = LONGS_IN_MEMORY / width * width;
        rows = new long[64 * width];
    }

    public void add(long[] row) {
        if (sealed) {
            throw new IllegalStateException("no record may follow the matching");
        }
        if (size == runLength) {
            spill();
        } else if (size == rows.length) {
            rows = Arrays.copyOf(rows, Math.min(2 * size, runLength));
        }
        System.arraycopy(row, 0, rows, size, width);
        size += width;
    }

    /** A cursor before the first row. No row may be added afterwards. */
    public Cursor sorted() {
        if (!sealed) {
            sealed = true;
            sort();
            spare = new long[0];
        }
        return new Cursor();
    }

    private void sort() {
        if (spare.length < rows.length) {
            spare = new long[rows.length];
        }
        for (int step = width; step < size; step *= 2) {
            for (int start = 0; start < size; start += 2 * step) {
                merge(start, Math.min(start + step, size), Math.min(start + 2 * step, size));
            }
            long[] merged = spare;
            spare = rows;
            rows = merged;
        }
    }

    private void merge(int start, int middle, int end) {
        int left = start;
        int right = middle;
        int to = start;
        // The packets of a series are in order already.
        if (right < end && compare(rows, middle - width, rows, right) > 0) {
            for (; left < middle && right < end; to += width) {
                boolean takeLeft = compare(rows, left, rows, right) <= 0;
                int from = takeLeft ? left : right;
                for (int i = 0; i < width; i++) {
                    spare[to + i] = rows[from + i];
                }
                left += takeLeft ? width : 0;
                right += takeLeft ? 0 : width;
            }
        }
        System.arraycopy(rows, left, spare, to, middle - left);
        System.arraycopy(rows, right, spare, right, end - right);
    }

    private static int compare(long[] a, int atA, long[] b, int atB) {
        return a[atA] != b[atB] ? Long.compare(a[atA], b[atB]) : Long.compare(a[atA + 1], b[atB + 1]);
    }

    private void spill() {
        sort();
        try {
            if (file == null) {
                file = FileChannel.open(
                        Files.createTempFile(folder, "weir-delay", ".tmp"), READ, WRITE, DELETE_ON_CLOSE);
            }
            for (int at = 0, count; at < size; at += count) {
                count = Math.min(size - at, transfer.capacity() / Long.BYTES);
                transfer.clear().asLongBuffer().put(rows, at, count);
                transfer.limit(count * Long.BYTES);
                while (transfer.hasRemaining()) {
                    file.write(transfer);
                }
            }
        } catch (IOException e) {
            throw failure(e);
        }
        runs++;
        size = 0;
    }

    private void load(long index, long[] target, int count) {
        try {
            transfer.clear().limit(count * Long.BYTES);
            while (transfer.hasRemaining()) {
                if (Objects.requireNonNull(file).read(transfer, index * Long.BYTES + transfer.position()) < 0) {
                    throw new EOFException("it has shrunk");
                }
            }
            transfer.flip().asLongBuffer().get(target, 0, count);
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private UncheckedIOException failure(IOException cause) {
        String text = "cannot use a temporary file in " + folder + ": " + Failures.reason(cause)
                + "; make room there, or choose another folder";
        return new UncheckedIOException(text, new IOException(text, cause));
    }

    @Override
    public void close() throws IOException {
        sealed = true;
        if (file != null) {
            file.close();
        }
    }

    /** Merges the sorted runs: those in the file, and the last one, which stayed in memory. */
    public final class Cursor {
        private final PriorityQueue<Run> waiting = new PriorityQueue<>();
        private @Nullable Run current;

        private Cursor() {
            int share = Math.min(transfer.capacity() / Long.BYTES, LONGS_IN_MEMORY / (runs + 1));
            for (int i = 0; i <= runs; i++) {
                Run run = i < runs
                        ? new Run(i, new long[Math.max(share / width, 16) * width], 0, runLength)
                        : new Run(i, rows, size, 0);
                if (run.advance()) {
                    waiting.add(run);
                }
            }
        }

        public boolean next() {
            if (current != null && current.advance()) {
                if (waiting.isEmpty() || current.compareTo(waiting.element()) < 0) {
                    return true;
                }
                waiting.add(current);
            }
            current = waiting.poll();
            return current != null;
        }

        public long get(int column) {
            Run run = Objects.requireNonNull(current);
            return run.buffer[run.at + column];
        }
    }

    private final class Run implements Comparable<Run> {
        private final int index;
        private final long[] buffer;
        private int at = -width;
        private int filled;
        private int unread;

        Run(int index, long[] buffer, int filled, int unread) {
            this.index = index;
            this.buffer = buffer;
            this.filled = filled;
            this.unread = unread;
        }

        boolean advance() {
            at += width;
            if (at == filled && unread > 0) {
                filled = Math.min(unread, buffer.length);
                load((index + 1L) * runLength - unread, buffer, filled);
                unread -= filled;
                at = 0;
            }
            return at < filled;
        }

        @Override
        public int compareTo(Run other) {
            int order = compare(buffer, at, other.buffer, other.at);
            return order != 0 ? order : Integer.compare(index, other.index);
        }
    }
}
