package io.weir.metering.internal.capture.file;

import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The octets of one capture as they are stored: a file, a pipe or a stream. It opens on the first read. */
public final class Input implements ReadableByteChannel {
    private final String name;

    /** Null for what somebody else opened, and will close. */
    private final @Nullable Path path;

    private volatile @Nullable ReadableByteChannel channel;
    private volatile boolean opening;
    private volatile boolean abandoned;
    private volatile long octetsRead;
    private boolean sparing;
    private long statedLosses;

    private Input(String name, @Nullable Path path, @Nullable ReadableByteChannel channel) {
        this.name = name;
        this.path = path;
        this.channel = channel;
    }

    public static Input of(Path path) {
        return path.toString().equals("-")
                ? new Input("standard input", null, new FileInputStream(FileDescriptor.in).getChannel())
                : new Input(path.toString(), path, null);
    }

    public static Input of(InputStream stream, String name) {
        return new Input(name, null, new StreamChannel(stream));
    }

    String name() {
        return name;
    }

    boolean isStream() {
        return path == null && !(channel instanceof FileChannel);
    }

    /** Whether reading uses it up, and may wait for a writer. */
    public boolean isPipe() {
        return path == null || (Files.exists(path) && !Files.isRegularFile(path) && !Files.isDirectory(path));
    }

    public boolean isEmptyFile() {
        return path != null && Files.isRegularFile(path) && size() == 0;
    }

    /** The size, 0 if it cannot be read at all, or -1 for a pipe. */
    public long size() {
        try {
            return path == null || isPipe() ? -1 : Files.size(path);
        } catch (IOException e) {
            return 0;
        }
    }

    /** How many packets its writer lost, by what it said when it was last read. */
    long statedLosses() {
        return statedLosses;
    }

    void statedLosses(long packets) {
        statedLosses = packets;
    }

    public long octetsRead() {
        return octetsRead;
    }

    @Override
    @SuppressWarnings("NonAtomicVolatileUpdate") // One thread writes.
    public int read(ByteBuffer target) throws IOException {
        ReadableByteChannel open = channel;
        if (open == null) {
            opening = true;
            try {
                open = abandoned ? null : open(Objects.requireNonNull(path));
                channel = open;
            } finally {
                opening = false;
            }
            if (octetsRead > 0 && open instanceof SeekableByteChannel file) {
                file.position(octetsRead);
            }
        }
        if (open == null || abandoned) {
            throw new ClosedChannelException();
        }
        int count = open.read(target);
        octetsRead += Math.max(count, 0);
        if (sparing) {
            close();
        }
        return count;
    }

    /** Closes a file between reads, for where more are being read than a process may have open. */
    void spareDescriptor() {
        sparing = !isPipe();
    }

    /** Lets a file that was closed start from its beginning. */
    public void rewind() {
        octetsRead = 0;
    }

    /** Null for standard input and streams. */
    public @Nullable Path path() {
        return path;
    }

    /** Makes reads fail, even one that waits for a pipe. Any thread may call it. */
    public void abandon() throws IOException {
        abandoned = true;
        if (opening && path != null && isPipe() && Files.isWritable(path)) {
            // Opening a named pipe waits for a writer, and nothing else ends that wait.
            FileChannel.open(path, StandardOpenOption.READ, StandardOpenOption.WRITE)
                    .close();
        }
        if (channel instanceof FileChannel file) {
            file.close();
        }
    }

    private static ReadableByteChannel open(Path path) throws IOException {
        if (Files.isDirectory(path)) {
            throw new CaptureFault(
                    Files.isReadable(path)
                            ? "is a directory that holds no capture; check the path"
                            : "cannot be listed: permission denied; check its owner and mode");
        }
        if (Files.notExists(path)) {
            throw new CaptureFault("does not exist (no such file); check the path");
        }
        if (!Files.isReadable(path)) {
            throw new CaptureFault("cannot be read: permission denied; check its owner and mode");
        }
        return Files.newByteChannel(path);
    }

    @Override
    public boolean isOpen() {
        return channel != null;
    }

    @Override
    public void close() throws IOException {
        ReadableByteChannel open = channel;
        if (path != null && open != null) {
            channel = null;
            open.close();
        }
    }
}
