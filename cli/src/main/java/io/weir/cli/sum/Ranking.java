package io.weir.cli.sum;

import io.weir.api.internal.Failures;
import io.weir.api.internal.query.Cells;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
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
        add(key.array(), key.size(), amounts);
    }

    private void add(byte[] key, int length, long[] amounts) {
        table.add(key, length, amounts);
        if (table.octets() > mostOctets && table.size() > 1) {
            spill();
        }
    }

    /** The keys with the largest value of one sum. Equal ones come in the order of their keys. More may be added later. */
    public Leaders largest(int count, int sum) {
        Comparator<Entry> bySum = (a, b) -> Long.compareUnsigned(b.sums[sum], a.sums[sum]);
        Comparator<Entry> order = bySum.thenComparing(Entry::key, Arrays::compareUnsigned);
        PriorityQueue<Entry> kept = new PriorityQueue<>(order.reversed());
        long[] keys = {0};
        forEach((array, offset, length, sums) -> {
            keys[0]++;
            if (kept.size() < count || Long.compareUnsigned(sums[sum], kept.element().sums[sum]) >= 0) {
                kept.add(new Entry(Arrays.copyOfRange(array, offset, offset + length), sums.clone()));
                if (kept.size() > count) {
                    kept.remove();
                }
            }
        });
        return new Leaders(kept.stream().sorted(order).toList(), keys[0]);
    }

    private void forEach(SumVisitor visitor) {
        if (parts.isEmpty()) {
            table.forEach(visitor);
            return;
        }
        spill();
        for (SpillFile part : parts) {
            try (Ranking alone = new Ranking(width, mostOctets)) {
                part.forEach(width, (key, offset, length, sums) -> alone.add(key, length, sums));
                alone.forEach(visitor);
            } catch (IOException e) {
                throw noRoom(e);
            }
        }
    }

    private void spill() {
        table.forEach((array, offset, length, sums) -> {
            try {
                while (parts.size() < 1 << PART_BITS) {
                    parts.add(new SpillFile(folder()));
                }
                parts.get(table.hash(array, offset, length) >>> (Integer.SIZE - PART_BITS))
                        .append(array, offset, length, sums);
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
