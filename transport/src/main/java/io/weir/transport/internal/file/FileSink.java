package io.weir.transport.internal.file;

import io.weir.api.Destination;
import io.weir.api.MessageSink;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Writes IPFIX files (RFC 5655). Whatever fails, a file ends with a whole message. When a file is removed, renamed or
 * emptied under the sink, the session ends, and the next one begins in a file of the same name with its templates.
 */
public final class FileSink implements MessageSink {
    /** Looking a name up allocates, so among messages that follow each other closely only some do it. */
    private static final long LOOK_NANOS = TimeUnit.MILLISECONDS.toNanos(10);

    private final Destination destination;
    private final Path path;
    private final @Nullable Rotation rotation;
    private final @Nullable Compressor compressor;
    private volatile @Nullable OutputFile file;
    private volatile boolean reopenWanted;
    private volatile boolean closed;
    private State state = State.FRESH;
    private long lookedAt = System.nanoTime();

    private enum State {
        /** What the file holds is from an earlier run, and is to be replaced. */
        FRESH,
        /** What it holds is from this run, or from a writer that had it meanwhile, and is to be kept. */
        KEEPING,
        /** The same, and the open file was taken away or emptied. */
        DISPLACED
    }

    private FileSink(Destination destination) throws IOException {
        this.destination = destination;
        path = Path.of(destination.path());
        compressor = Compressor.forName(destination.path());
        rotation = destination.rotate().isPresent()
                ? new Rotation(destination.path(), destination.rotate().get())
                : null;
    }

    public static MessageSink of(Destination destination) throws IOException {
        DiskFailures.requireSpellable(destination.path());
        return new FileSink(destination);
    }

    @Override
    public Destination destination() {
        return destination;
    }

    /** Holds no monitor while it opens, since a named pipe waits for its reader. */
    @Override
    public void beginSession(long clockMillis) throws IOException {
        if (compressor != null) {
            compressor.clear();
        }
        try {
            requireNotClosed();
            finish();
            reopenWanted = false;
            OutputFile opened = OutputFile.open(rotation == null ? path : rotation.begin(clockMillis));
            file = opened;
            if (state == State.FRESH) {
                opened.empty();
            }
            state = State.KEEPING;
            requireNotClosed();
        } catch (IOException e) {
            state = e instanceof OutputFile.InUseException ? State.KEEPING : state;
            throw failed("cannot create the file", e);
        }
    }

    @Override
    public synchronized void send(ByteBuffer message) throws IOException {
        if (compressor == null) {
            write(message);
            return;
        }
        requireNotClosed();
        if (!compressor.hasRoomFor(message)) {
            writeMember(compressor);
        }
        compressor.add(message);
    }

    @Override
    public int unconfirmed() {
        return compressor == null ? 0 : compressor.messages();
    }

    @Override
    public synchronized void flush() throws IOException {
        if (compressor != null && compressor.messages() > 0) {
            writeMember(compressor);
        }
    }

    /** A rotating file is completed. Any other goes on if it is still in its place, so that its sequence stays whole. */
    @Override
    public void reopen() {
        reopenWanted = true;
    }

    @Override
    public synchronized boolean sessionOver(long clockMillis) throws IOException {
        OutputFile open = file;
        if (open == null || state == State.DISPLACED) {
            return open != null;
        }
        if (rotation != null && (reopenWanted || rotation.isOver(clockMillis))) {
            return true;
        }
        boolean look = reopenWanted || System.nanoTime() - lookedAt >= LOOK_NANOS;
        if (look) {
            if (rotation == null) {
                reopenWanted = false;
            }
            lookedAt = System.nanoTime();
        }
        try {
            if (open.wasTruncated()) {
                noteDisplaced(open, "emptied");
            } else if (look && open.hasLostItsName()) {
                noteDisplaced(open, "moved or removed");
            }
        } catch (IOException e) {
            throw failed("cannot write", e);
        }
        return state == State.DISPLACED;
    }

    @Override
    public synchronized void endSession() throws IOException {
        flush();
        if (rotation == null && state != State.DISPLACED) {
            completeIfEmpty();
        }
        try {
            if (rotation != null) {
                openFile().force(); // Or a power cut could leave the final name on a part of the file.
            }
            finish();
            if (rotation == null && state == State.DISPLACED) {
                // Whoever rotates the file expects the new one now, and not with the next record.
                file = OutputFile.open(path);
                state = State.KEEPING;
            }
        } catch (IOException e) {
            throw failed("cannot complete the file", e);
        }
        if (file != null) {
            completeIfEmpty();
        }
    }

    @Override
    public boolean retryable(IOException failure) {
        return false;
    }

    @Override
    public void close() throws IOException {
        closed = true;
        OutputFile open = file;
        if (open != null) {
            open.abort(); // Frees a write that is stuck, and with it the monitor.
            finish();
        }
    }

    private void noteDisplaced(OutputFile open, String how) {
        state = State.DISPLACED;
        System.getLogger("io.weir.transport").log(Level.INFO, open.path() + " was " + how + "; starting a new file");
    }

    /** No octets at all would not be a compressed file. */
    private void completeIfEmpty() throws IOException {
        if (compressor != null && openFile().isEmpty()) {
            writeMember(compressor);
        }
    }

    private void writeMember(Compressor full) throws IOException {
        write(full.compress());
        full.clear();
    }

    private void write(ByteBuffer octets) throws IOException {
        try {
            OutputFile open = openFile();
            // The exporter does not ask whether a session is over before its first message, which may come late.
            if (rotation == null && open.isEmpty() && open.hasLostItsName()) {
                finish();
                open = OutputFile.open(path);
                file = open;
            }
            open.write(octets);
        } catch (IOException e) {
            throw failed("cannot write", e);
        }
    }

    private IOException failed(String what, IOException cause) {
        IOException failure = DiskFailures.explain(what, cause);
        try {
            finish();
        } catch (IOException e) {
            failure.addSuppressed(e);
        }
        return failure;
    }

    private synchronized void finish() throws IOException {
        OutputFile open = file;
        if (open == null) {
            return;
        }
        file = null;
        boolean isPart = rotation != null && !open.hasLostItsName();
        open.close();
        if (isPart && Files.size(open.path()) == 0) {
            Files.delete(open.path());
        } else if (isPart && rotation != null) {
            rotation.publish(open.path());
        }
    }

    private OutputFile openFile() throws IOException {
        requireNotClosed();
        OutputFile open = file;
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
