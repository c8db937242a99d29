package io.weir.transport.internal.spool;

import io.weir.api.Spool;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * One file of a spool. Format version 1, big-endian, with CRC-32C checksums:
 *
 * <pre>
 * file:  "WEIRSPOL" version(4) | offset(8) recordsBefore(8) checksum(4) | entries
 * entry: marker(4) offset(8) recordsBefore(8) records(4) length(4) payloadChecksum(4) checksum(4) payload
 * </pre>
 *
 * <p>The file's header says where the first unacknowledged entry is, and is the only part that is ever rewritten. An
 * entry states its own offset, so that it can be found again behind damage, and the records before it, so that the
 * damage can be counted.
 *
 * <p>The file is no channel, because an interrupt would close that for both threads.
 */
@SuppressWarnings("ByteBufferBackingArray") // All buffers are allocated here.
final class Segment {
    static final int HEADER = 32;
    static final int ENTRY_HEADER = 36;

    private static final long MAGIC = 0x5745_4952_5350_4f4cL;
    private static final int VERSION = 1;
    private static final int CURSOR = 12;
    private static final int MARKER = 0xf3e9_d1c7;
    private static final int WINDOW = 8192;

    /** A place between entries, with the records before it, and how many of those were skipped in this run. */
    record Position(long offset, long records, long skipped) {}

    /** An entry whose header is sound. */
    private record Header(long offset, long recordsBefore, int records, int length, int checksum) {
        long end() {
            return offset + ENTRY_HEADER + length;
        }
    }

    private final Path path;
    private final Scratch scratch;
    private @Nullable RandomAccessFile file;
    private long size;
    private long records;
    private long damaged;
    private Position acknowledged = new Position(HEADER, 0, 0);
    private Position next = acknowledged;

    /** Whether somebody has deleted the file, and what it held with it. */
    private boolean gone;

    /** The buffers that the segments of one spool share. */
    static final class Scratch {
        private final CRC32C crc = new CRC32C();
        private final ByteBuffer window = ByteBuffer.allocate(WINDOW);
        private ByteBuffer reading = ByteBuffer.allocate(0);
        private ByteBuffer writing = ByteBuffer.allocate(0);

        private static ByteBuffer atLeast(ByteBuffer buffer, int octets) {
            return octets <= buffer.capacity() ? buffer.clear() : ByteBuffer.allocate(octets + octets / 4);
        }

        private int checksum(ByteBuffer buffer, int offset, int length) {
            crc.reset();
            crc.update(buffer.array(), offset, length);
            return (int) crc.getValue();
        }
    }

    Segment(Path path, Scratch scratch) {
        this.path = path;
        this.scratch = scratch;
    }

    /** Takes stock of what an earlier run left. Payloads are checked later, when they are read. */
    void recover() throws IOException {
        try {
            OwnerOnly.restrict(path);
            size = file().length();
            ByteBuffer header = fill(scratch.window, 0, (int) Math.min(size, HEADER));
            if (size >= CURSOR && header.getLong(0) == MAGIC && header.getInt(8) != VERSION) {
                throw new IOException(path.getFileName() + " has format version " + header.getInt(8) + ", and this Weir"
                        + " reads version " + VERSION + "; send it with the Weir that wrote it, or move it away");
            }
            // Without a sound cursor all entries are sent again, as doubling them is better than losing them.
            if (size >= HEADER && header.getInt(HEADER - 4) == scratch.checksum(header, CURSOR, 16)) {
                long offset = Math.max(HEADER, Math.min(size, header.getLong(CURSOR)));
                acknowledged = new Position(offset, plausible(header.getLong(CURSOR + 8)), 0);
            }
            next = acknowledged;
            records = next.records;
            for (Header entry = find(next.offset, records); entry != null; entry = find(entry.end(), records)) {
                records = entry.recordsBefore + entry.records;
            }
        } finally {
            release();
        }
    }

    private static long plausible(long count) {
        return count >= 0 && count < 1L << 56 ? count : 0;
    }

    void append(ByteBuffer entry, int count) throws IOException {
        int length = entry.remaining();
        scratch.writing = Scratch.atLeast(scratch.writing, HEADER + ENTRY_HEADER + length);
        ByteBuffer out = scratch.writing;
        if (size == 0) {
            putCursor(out.putLong(MAGIC).putInt(VERSION), acknowledged);
        }
        int start = out.position();
        out.put(start + ENTRY_HEADER, entry, entry.position(), length);
        out.putInt(MARKER).putLong(size + start).putLong(records).putInt(count).putInt(length);
        out.putInt(scratch.checksum(out, start + ENTRY_HEADER, length));
        out.putInt(scratch.checksum(out, start, ENTRY_HEADER - 4));
        if (size == 0 && file == null) {
            OwnerOnly.createFile(path);
        }
        RandomAccessFile open = file();
        try {
            open.seek(size);
            open.write(out.array(), 0, out.position() + length);
        } catch (IOException e) {
            open.setLength(size);
            throw e;
        }
        size += out.position() + length;
        records += count;
    }

    /** The next sound entry, or null at the end. */
    @Nullable
    ByteBuffer read() throws IOException {
        for (Header entry = find(next.offset, next.records); entry != null; entry = find(next.offset, next.records)) {
            boolean sound = entry.end() <= size;
            if (sound) {
                scratch.reading = Scratch.atLeast(scratch.reading, entry.length);
                ByteBuffer payload = fill(scratch.reading, entry.offset + ENTRY_HEADER, entry.length);
                sound = payload.limit() == entry.length && scratch.checksum(payload, 0, entry.length) == entry.checksum;
            }
            advance(Math.min(size, entry.end()), entry.recordsBefore + entry.records, sound ? entry.records : 0);
            if (sound) {
                return scratch.reading;
            }
        }
        advance(Math.max(size, next.offset), records, 0);
        return null;
    }

    private void advance(long offset, long recordsBefore, int delivered) {
        next = new Position(offset, recordsBefore, next.skipped + (recordsBefore - next.records - delivered));
        records = Math.max(records, recordsBefore);
        damaged = Math.max(damaged, next.skipped);
    }

    /** The first sound header from this offset on. Unless the file is damaged, it is right there. */
    private @Nullable Header find(long from, long leastRecords) throws IOException {
        long start = from;
        int span = ENTRY_HEADER;
        while (!gone && start + ENTRY_HEADER <= size) {
            ByteBuffer in = fill(scratch.window, start, (int) Math.min(span, size - start));
            for (int at = 0; at + ENTRY_HEADER <= in.limit(); at++) {
                if (in.getInt(at) == MARKER
                        && in.getLong(at + 4) == start + at
                        && in.getInt(at + 32) == scratch.checksum(in, at, ENTRY_HEADER - 4)) {
                    Header entry = new Header(
                            start + at,
                            plausible(in.getLong(at + 12)),
                            in.getInt(at + 20),
                            in.getInt(at + 24),
                            in.getInt(at + 28));
                    if (entry.recordsBefore >= leastRecords
                            && entry.records >= 0
                            && entry.length > 0
                            && entry.length <= Spool.MAX_ENTRY) {
                        return entry;
                    }
                }
            }
            start += span - ENTRY_HEADER + 1;
            span = WINDOW;
        }
        return null;
    }

    /** Reads less only if somebody has shortened the file. */
    private ByteBuffer fill(ByteBuffer buffer, long offset, int length) throws IOException {
        RandomAccessFile open = file();
        open.seek(offset);
        int filled = 0;
        while (filled < length) {
            int octets = open.read(buffer.array(), filled, length - filled);
            if (octets < 0) {
                break;
            }
            filled += octets;
        }
        return buffer.clear().limit(filled);
    }

    Position position() {
        return next;
    }

    void acknowledge(Position position) {
        acknowledged = position;
    }

    void saveCursor() throws IOException {
        if (isOutOfReach()) {
            return;
        }
        putCursor(scratch.window.clear(), acknowledged);
        RandomAccessFile open = file();
        open.seek(CURSOR);
        open.write(scratch.window.array(), 0, HEADER - CURSOR);
    }

    private void putCursor(ByteBuffer out, Position position) {
        out.putLong(position.offset).putLong(position.records);
        out.putInt(scratch.checksum(out, out.position() - 16, 16));
    }

    void rewind() {
        next = acknowledged;
        if (gone) {
            advance(size, records, 0);
        }
    }

    /** Whether the file should be in the folder, and is not. */
    boolean isMissing() {
        return !gone && size > 0 && !Files.exists(path);
    }

    /** Whether the file is deleted and not open either, so that touching it would only make an empty one. */
    boolean isOutOfReach() {
        return gone || (file == null && isMissing());
    }

    /** Puts a missing file back if it is still open. Otherwise its unread records count as damaged. */
    void restore() throws IOException {
        if (file == null) {
            gone = true;
            advance(size, records, 0);
            return;
        }
        OwnerOnly.createFile(path);
        try (OutputStream copy = new FileOutputStream(path.toFile())) {
            for (long at = 0; at < size; at += WINDOW) {
                ByteBuffer part = fill(scratch.window, at, (int) Math.min(WINDOW, size - at));
                copy.write(part.array(), 0, part.limit());
            }
        } catch (IOException e) {
            Files.deleteIfExists(path);
            throw e;
        }
        release();
        file();
    }

    boolean isAllRead() {
        return next.offset >= size && next.records >= records;
    }

    long size() {
        return gone ? 0 : size;
    }

    long pendingRecords() {
        return records - acknowledged.records - (damaged - acknowledged.skipped);
    }

    long damagedRecords() {
        return damaged;
    }

    void force() throws IOException {
        if (size > 0 && !gone) {
            file().getFD().sync();
        }
    }

    void delete() throws IOException {
        release();
        Files.deleteIfExists(path);
    }

    /** Closes the file until it is next needed. */
    void release() throws IOException {
        RandomAccessFile open = file;
        file = null;
        if (open != null) {
            open.close();
        }
    }

    private RandomAccessFile file() throws IOException {
        if (file == null) {
            file = new RandomAccessFile(path.toFile(), "rw");
        }
        return file;
    }
}
