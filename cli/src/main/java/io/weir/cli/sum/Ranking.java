package io.weir.cli.sum;

import io.weir.api.internal.Failures;
import io.weir.api.internal.query.Cells;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;

/**
 * Exact sums by key, of which the largest can be asked for. What does not fit its memory is divided by hash among
 * temporary files, so that all sums of one key meet in one file, and each file is then summed alone.
 */
public final class Ranking implements Closeable {
    private static final int PART_BITS = 5;

    /** One key and its sums. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared by equals.
    public record Entry(byte[] key, long[] sums) {
        public Cells cells() {
            return new Cells().load(key, 0, key.length);
        }
    }

    /** The largest entries, largest first, and how many keys there are in all. */
    public record Leaders(List<Entry> entries, long keys) {}

    private final int width;
    private final long mostOctets;
    private final KeyedSums table;
    private final List<SpillFile> parts = new ArrayList<>();

    /** For so many sums a key, in about so many octets of memory, and twice that while it grows. */
    public Ranking(int width, long mostOctets) {
        this.width = width;
        this.mostOctets = mostOctets;
        table = new KeyedSums(width);
    }

    /** The memory for each of so many rankings. A second one of that size sums the files. */
    public static long memoryFor(int rankings) {
        return Math.min(Runtime.getRuntime().maxMemory() / 8, 256 << 20) / rankings;
    }

    public void add(Cells key, long[] amounts) {
        table.add(key, amounts);
        spillIfFull();
    }

    private void add(long[] rows, int row, int sums) {
        table.add(rows, row, sums);
        spillIfFull();
    }

    private void spillIfFull() {
        if (table.octets() > mostOctets && table.size() > 1) {
            spill();
        }
    }

    /** The keys with the largest value of one sum. Equal ones come in the order of their keys. More may be added later. */
    public Leaders largest(int count, int sum) {
        Contest contest = new Contest(count, sum);
        forEach(contest);
        List<Entry> entries = new ArrayList<>(contest.kept);
        entries.sort((a, b) -> contest.compare(b, a));
        return new Leaders(entries, contest.keys);
    }

    /** Keeps the best of the rows that it is shown. */
    private final class Contest implements SumVisitor {
        private final int count;
        private final int sum;
        private final PriorityQueue<Entry> kept = new PriorityQueue<>(this::compare);
        private long leastToEnter;
        private long keys;

        Contest(int count, int sum) {
            this.count = count;
            this.sum = sum;
        }

        @Override
        public void onRow(long[] rows, int row, int sums) {
            keys++;
            if (Long.compareUnsigned(rows[sums + sum], leastToEnter) >= 0) {
                enter(new Entry(SumRows.key(rows, row), Arrays.copyOfRange(rows, sums, sums + width)));
            }
        }

        private void enter(Entry entry) {
            if (kept.size() < count) {
                kept.add(entry);
            } else if (count > 0 && compare(entry, kept.element()) > 0) {
                kept.remove();
                kept.add(entry);
                leastToEnter = kept.element().sums[sum];
            }
        }

        /** The worse one comes first. */
        private int compare(Entry a, Entry b) {
            int bySum = Long.compareUnsigned(a.sums[sum], b.sums[sum]);
            return bySum != 0 ? bySum : Arrays.compareUnsigned(b.key, a.key);
        }
    }

    private void forEach(SumVisitor visitor) {
        if (parts.isEmpty()) {
            table.forEach(visitor);
            return;
        }
        spill();
        for (SpillFile part : parts) {
            try (Ranking alone = new Ranking(width, mostOctets)) {
                part.forEach(width, alone::add);
                alone.forEach(visitor);
            } catch (IOException e) {
                throw noRoom(e);
            }
        }
    }

    private void spill() {
        table.forEach((rows, row, sums) -> {
            try {
                while (parts.size() < 1 << PART_BITS) {
                    parts.add(new SpillFile(folder()));
                }
                parts.get(table.hash(rows, row, sums) >>> (Integer.SIZE - PART_BITS))
                        .append(rows, row, sums + width);
            } catch (IOException e) {
                throw noRoom(e);
            }
        });
        table.clear();
    }

    private static Path folder() {
        return Path.of(Objects.requireNonNullElse(System.getenv("TMPDIR"), System.getProperty("java.io.tmpdir")));
    }

    private static UncheckedIOException noRoom(IOException cause) {
        String message = "there are too many keys for memory, and their sums cannot be kept in " + folder() + ": "
                + Failures.reason(cause) + "; set TMPDIR to a folder with room";
        return new UncheckedIOException(message, new IOException(message, cause));
    }

    @Override
    public void close() throws IOException {
        for (SpillFile part : parts) {
            part.close();
        }
    }
}
