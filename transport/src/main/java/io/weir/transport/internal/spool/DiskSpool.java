package io.weir.transport.internal.spool;

import io.weir.api.Spool;
import io.weir.api.internal.Suggestions;
import io.weir.transport.internal.file.DiskFailures;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.ByteBuffer;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A spool as a folder of numbered {@linkplain Segment segments}. A run appends only to segments of its own, so it never
 * writes behind a torn entry. Space comes back a segment at a time.
 */
final class DiskSpool implements Spool {
    private static final String SUFFIX = ".spool";
    private static final int DIGITS = 12;
    private static final int SEGMENTS = 16;
    private static final long LARGEST_SEGMENT = 64 << 20;

    private record Unacknowledged(Segment segment, Segment.Position end) {}

    private final Path folder;
    private final long limit;
    private final Segment.Scratch scratch = new Segment.Scratch();
    private final Deque<Segment> segments = new ArrayDeque<>();
    private final Deque<Unacknowledged> unacknowledged = new ArrayDeque<>();
    private FolderLock lock;
    private @Nullable Segment writing;
    private long lastNumber;
    private long damagedInDeleted;
    private boolean closed;
    private long octets;
    private volatile long records;
    private volatile long damaged;

    private DiskSpool(Path folder, long limit) throws IOException {
        this.folder = folder;
        this.limit = limit;
        lock = FolderLock.take(folder);
    }

    static Spool open(Path folder, long limit) throws IOException {
        try {
            OwnerOnly.ensureFolder(folder);
            DiskSpool spool = new DiskSpool(folder, limit);
            spool.recover();
            return spool;
        } catch (IOException e) {
            throw DiskFailures.explain("cannot use the spool " + folder, e);
        }
    }

    private synchronized void recover() throws IOException {
        try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, "[0-9]".repeat(DIGITS) + SUFFIX)) {
            Map<Long, Path> numbered = new TreeMap<>();
            for (Path file : files) {
                numbered.put(Long.parseLong(file.getFileName().toString().substring(0, DIGITS)), file);
            }
            for (Map.Entry<Long, Path> file : numbered.entrySet()) {
                Segment segment = new Segment(file.getValue(), scratch);
                segment.recover();
                segments.add(segment);
                lastNumber = file.getKey();
            }
            tidy();
        } catch (IOException e) {
            lock.close();
            throw e;
        }
    }

    @Override
    public synchronized boolean append(ByteBuffer entry, int count) throws IOException {
        if (!entry.hasRemaining() || entry.remaining() > MAX_ENTRY || count < 0) {
            throw new IllegalArgumentException("an entry has 1 to " + MAX_ENTRY + " octets and 0 or more records, but"
                    + " this one has " + entry.remaining() + " and " + count);
        }
        requireOpen();
        long needed = Segment.ENTRY_HEADER + (long) entry.remaining();
        try {
            if (writing == null || writing.isMissing()) {
                repair();
            }
            if (writing != null && writing.size() + needed > Math.min(LARGEST_SEGMENT, limit / SEGMENTS)) {
                endSegment();
            }
            if (octets + needed + (writing == null || writing.size() == 0 ? Segment.HEADER : 0) > limit) {
                return false;
            }
            if (writing == null) {
                String name = String.format(Locale.ROOT, "%0" + DIGITS + "d", ++lastNumber) + SUFFIX;
                writing = new Segment(folder.resolve(name), scratch);
                segments.add(writing);
            }
            try {
                writing.append(entry, count);
            } catch (IOException e) {
                // On a full disk, delivered entries of this segment may be what takes the room.
                endSegment();
                throw e;
            }
            count();
            return true;
        } catch (IOException e) {
            throw DiskFailures.explain("cannot write to the spool " + folder, e);
        }
    }

    private void endSegment() throws IOException {
        Segment ended = writing;
        writing = null;
        if (ended != null) {
            ended.release();
            if (ended.size() == 0) {
                segments.remove(ended);
                ended.delete();
            }
        }
        tidy();
    }

    /** Makes the folder again if somebody has deleted it or its files, and saves what can be saved. */
    private void repair() throws IOException {
        long damagedBefore = damaged;
        boolean deleted = !lock.isInPlace();
        if (deleted) {
            lock.close();
            OwnerOnly.ensureFolder(folder);
            lock = FolderLock.take(folder);
        }
        for (Segment segment : segments) {
            if (segment.isMissing()) {
                deleted = true;
                segment.restore();
            }
        }
        if (deleted) {
            tidy();
            String warning = "files of the spool " + folder + " were deleted; it goes on, and has lost "
                    + (damaged - damagedBefore) + " records";
            System.getLogger("io.weir.transport").log(Level.WARNING, Suggestions.printable(warning));
        }
    }

    @Override
    public synchronized @Nullable ByteBuffer read() throws IOException {
        requireOpen();
        try {
            ByteBuffer entry = readNext();
            tidy();
            return entry;
        } catch (IOException e) {
            throw DiskFailures.explain("cannot read the spool " + folder, e);
        }
    }

    private @Nullable ByteBuffer readNext() throws IOException {
        for (Segment segment : segments) {
            if (!segment.isAllRead() && segment.isOutOfReach()) {
                repair();
                return readNext();
            }
            ByteBuffer entry = segment.isAllRead() ? null : segment.read();
            if (entry != null) {
                unacknowledged.add(new Unacknowledged(segment, segment.position()));
                return entry;
            }
        }
        return null;
    }

    @Override
    public synchronized void acknowledge(int entries) throws IOException {
        if (entries < 0 || entries > unacknowledged.size()) {
            throw new IllegalArgumentException(
                    "cannot acknowledge " + entries + " entries, as " + unacknowledged.size() + " were read");
        }
        requireOpen();
        Segment last = null;
        for (int i = 0; i < entries; i++) {
            Unacknowledged entry = unacknowledged.remove();
            last = entry.segment;
            last.acknowledge(entry.end);
        }
        try {
            tidy();
            if (last != null && last.equals(segments.peek())) {
                last.saveCursor();
            }
        } catch (IOException e) {
            throw DiskFailures.explain("cannot write to the spool " + folder, e);
        }
    }

    @Override
    public synchronized void rewind() {
        unacknowledged.clear();
        segments.forEach(Segment::rewind);
    }

    @Override
    public long records() {
        return records;
    }

    @Override
    public long damagedRecords() {
        return damaged;
    }

    @Override
    public synchronized void close() throws IOException {
        if (closed) {
            return;
        }
        closed = true;
        writing = null;
        try {
            tidy();
            if (!segments.isEmpty()) {
                repair();
            }
            for (Segment segment : segments) {
                segment.force();
                segment.release();
            }
        } catch (IOException e) {
            throw DiskFailures.explain("cannot write to the spool " + folder, e);
        } finally {
            lock.close();
        }
    }

    /** Deletes the segments that have nothing more to give. */
    private void tidy() throws IOException {
        try {
            while (!segments.isEmpty() && isSpent(segments.element())) {
                segments.element().delete();
                damagedInDeleted += segments.remove().damagedRecords();
            }
        } finally {
            count();
        }
    }

    private boolean isSpent(Segment oldest) {
        return !oldest.equals(writing)
                && oldest.isAllRead()
                && (unacknowledged.isEmpty()
                        || !unacknowledged.element().segment.equals(oldest));
    }

    private void count() {
        long pending = 0;
        long skipped = damagedInDeleted;
        octets = 0;
        for (Segment segment : segments) {
            pending += segment.pendingRecords();
            skipped += segment.damagedRecords();
            octets += segment.size();
        }
        records = pending;
        damaged = skipped;
    }

    private void requireOpen() throws IOException {
        if (closed) {
            throw new IOException("the spool is closed");
        }
    }
}
