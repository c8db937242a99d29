package io.weir.transport.internal.file;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One open file, locked against other writers. A pipe or a device is not locked, and stays where it is. */
final class OutputFile {
    /** Asked before a file is opened, since closing a second descriptor of it would drop this process's POSIX lock. */
    private static final Set<Object> HELD = new HashSet<>();

    private final Path path;
    private final FileChannel channel;

    /** What the file system knows a regular file by, whatever its name. */
    private final @Nullable Object identity;

    /** The length after the last write that succeeded. */
    private long whole;

    /** Whether a write has begun and not ended, so that a part of it may follow {@link #whole}. */
    private boolean torn;

    private OutputFile(Path path, FileChannel channel, @Nullable Object identity) {
        this.path = path;
        this.channel = channel;
        this.identity = identity;
    }

    /** Another writer has the file. */
    static final class InUseException extends IOException {
        private static final long serialVersionUID = 1;

        InUseException() {
            super("another export is writing to it; stop that one, or choose another file");
        }
    }

    /** Opens the file to append to it, and creates it if need be. For a named pipe this waits for a reader. */
    static OutputFile open(Path path) throws IOException {
        if (Files.exists(path) && !Files.isRegularFile(path)) {
            return new OutputFile(path, FileChannel.open(path, StandardOpenOption.WRITE), null);
        }
        synchronized (HELD) {
            if (HELD.contains(identityOf(path))) {
                throw new InUseException();
            }
            FileChannel channel = FileChannel.open(path, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
            try {
                if (!lock(channel)) {
                    throw new InUseException();
                }
                OutputFile file = new OutputFile(path, channel, Objects.requireNonNullElse(identityOf(path), path));
                file.whole = channel.size();
                HELD.add(file.identity);
                return file;
            } catch (IOException e) {
                channel.close();
                throw e;
            }
        }
    }

    Path path() {
        return path;
    }

    boolean isEmpty() {
        return whole == 0;
    }

    void empty() throws IOException {
        if (whole > 0) {
            channel.truncate(0);
            whole = 0;
        }
    }

    void write(ByteBuffer octets) throws IOException {
        int length = octets.remaining();
        torn = true;
        while (octets.hasRemaining()) {
            channel.write(octets);
        }
        torn = false;
        whole += length;
    }

    /** Whether somebody has cut it short, as logrotate's {@code copytruncate} does. This allocates nothing. */
    boolean wasTruncated() throws IOException {
        return identity != null && channel.size() < whole;
    }

    /** Whether it was removed or renamed, so that its path names another file or none. */
    boolean hasLostItsName() {
        return identity != null && !identity.equals(identityOf(path));
    }

    /** Waits until it is on the disk. */
    void force() throws IOException {
        channel.force(false);
    }

    /** Frees a write that is stuck. Any thread may call it; {@link #close} must follow. */
    void abort() throws IOException {
        channel.close();
    }

    /** Cuts off what a failed write has left, and lets go of the file. */
    void close() throws IOException {
        try {
            channel.close();
            if (torn && identity != null && !hasLostItsName()) {
                try (FileChannel again = FileChannel.open(path, StandardOpenOption.WRITE)) {
                    again.truncate(whole);
                }
            }
        } finally {
            synchronized (HELD) {
                HELD.remove(identity);
            }
        }
    }

    /** Locks an octet that no file reaches, since on Windows a lock keeps readers out too. */
    private static boolean lock(FileChannel channel) {
        try {
            return channel.tryLock(Long.MAX_VALUE - 1, 1, false) != null;
        } catch (OverlappingFileLockException e) {
            return false;
        } catch (IOException e) {
            return true; // A file system without locks must not stop the export.
        }
    }

    private static @Nullable Object identityOf(Path path) {
        try {
            Object key = Files.readAttributes(path, BasicFileAttributes.class).fileKey();
            return key != null ? key : path.toRealPath();
        } catch (IOException e) {
            return null;
        }
    }
}
