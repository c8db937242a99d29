package io.weir.transport.internal.file;

import io.weir.api.Destination;
import io.weir.api.MessageSink;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/** Writes IPFIX files (RFC 5655). Whatever fails, a file ends with a whole message. */
public final class FileSink implements MessageSink {
    private final Destination destination;
    private final @Nullable Rotation rotation;
    private final @Nullable Compressor batch;
    private volatile @Nullable FileChannel channel;
    private volatile boolean closed;
    private Path path;
    /** The file's length after the last write that succeeded. */
    private long whole;

    private FileSink(Destination destination) throws IOException {
        this.destination = destination;
        path = Path.of(destination.path());
        batch = Compressor.forName(destination.path());
        rotation = destination.rotate().isPresent()
                ? new Rotation(destination.path(), destination.rotate().get())
                : null;
    }

    public static MessageSink of(Destination destination) throws IOException {
        return new FileSink(destination);
    }

    @Override
    public Destination destination() {
        return destination;
    }

    /** Holds no lock, since opening a named pipe waits for its reader. */
    @Override
    public void beginSession(long clockMillis) throws IOException {
        if (batch != null) {
            batch.clear();
        }
        try {
            requireNotClosed();
            if (rotation != null) {
                path = rotation.begin(clockMillis);
                whole = 0;
            }
            // A session that follows a failure must keep what the one before it wrote.
            channel = FileChannel.open(
                    path,
                    StandardOpenOption.CREATE,
                    StandardOpenOption.WRITE,
                    whole == 0 ? StandardOpenOption.TRUNCATE_EXISTING : StandardOpenOption.APPEND);
            whole = whole == 0 ? 0 : Files.size(path);
            requireNotClosed();
        } catch (IOException e) {
            throw failed("cannot create the file", e);
        }
    }

    @Override
    public synchronized void send(ByteBuffer message) throws IOException {
        if (batch == null) {
            write(message);
            return;
        }
        requireNotClosed();
        if (!batch.hasRoomFor(message)) {
            writeBatch(batch);
        }
        batch.add(message);
    }

    @Override
    public int unconfirmed() {
        return batch == null ? 0 : batch.messages();
    }

    @Override
    public synchronized void flush() throws IOException {
        if (batch != null && batch.messages() > 0) {
            writeBatch(batch);
        }
    }

    @Override
    public boolean sessionOver(long clockMillis) {
        return rotation != null && rotation.isOver(clockMillis);
    }

    @Override
    public synchronized void endSession() throws IOException {
        flush();
        if (batch != null && rotation == null && whole == 0) {
            writeBatch(batch); // No octets at all would not be a compressed file.
        }
        try {
            if (rotation != null) {
                openChannel().force(false); // Or a power cut could leave the final name on a part of the file.
            }
            finish(false);
        } catch (IOException e) {
            throw failed("cannot complete the file", e);
        }
    }

    @Override
    public boolean retryable(IOException failure) {
        return false;
    }

    @Override
    public void close() throws IOException {
        closed = true;
        FileChannel open = channel;
        if (open != null) {
            open.close(); // Frees a write that is stuck, and with it the lock.
            finish(true);
        }
    }

    private void writeBatch(Compressor full) throws IOException {
        write(full.compress());
        full.clear();
    }

    private void write(ByteBuffer octets) throws IOException {
        int length = octets.remaining();
        try {
            FileChannel open = openChannel();
            while (octets.hasRemaining()) {
                open.write(octets);
            }
        } catch (IOException e) {
            throw failed("cannot write", e);
        }
        whole += length;
    }

    private IOException failed(String what, IOException cause) {
        IOException failure = DiskFailures.explain(what, cause);
        try {
            finish(true);
        } catch (IOException e) {
            failure.addSuppressed(e);
        }
        return failure;
    }

    private synchronized void finish(boolean maybeTorn) throws IOException {
        FileChannel open = channel;
        if (open == null) {
            return;
        }
        channel = null;
        open.close();
        if (maybeTorn && Files.isRegularFile(path) && Files.size(path) > whole) {
            try (FileChannel torn = FileChannel.open(path, StandardOpenOption.WRITE)) {
                torn.truncate(whole);
            }
        }
        if (rotation != null && whole == 0) {
            Files.delete(path);
        } else if (rotation != null) {
            rotation.publish(path);
        }
    }

    private FileChannel openChannel() throws IOException {
        requireNotClosed();
        FileChannel open = channel;
        if (open == null) {
            throw new IOException("no session has begun");
        }
        return open;
    }

    private void requireNotClosed() throws IOException {
        if (closed) {
            throw new IOException("the sink is closed");
        }
    }
}
