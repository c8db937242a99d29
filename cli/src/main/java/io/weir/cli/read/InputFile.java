package io.weir.cli.read;

import io.weir.api.Deadline;
import io.weir.api.internal.Failures;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * A file, a pipe or standard input, which a stop can cut short. A file is given up at once. A pipe is read on for a
 * while, since Ctrl-C reaches its writer too, and a probe sends its last flows only then.
 */
final class InputFile extends InputStream {
    /** How long a pipe may stay silent after the stop. */
    private static final long SILENCE_NANOS = TimeUnit.SECONDS.toNanos(2);

    private static final long LOOK_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

    private final Path file;
    private final boolean isPipe;
    private final Runnable beforeWaiting;
    private final CompletableFuture<FileInputStream> opened = new CompletableFuture<>();
    private volatile State state = State.WAITING;
    private volatile long reads;
    private volatile boolean cut;

    private enum State {
        /** The reader is in a call of this stream, or has yet to make one. */
        WAITING,
        BUSY,
        CLOSED
    }

    /** {@code beforeWaiting} runs when a pipe has nothing to give, as the other end may be a live probe. */
    InputFile(Path file, Runnable beforeWaiting) throws IOException {
        this.file = file;
        this.beforeWaiting = beforeWaiting;
        boolean standard = file.toString().equals("-");
        isPipe = !Files.isRegularFile(standard ? Path.of("/dev/stdin") : file);
        if (standard) {
            opened.complete(new FileInputStream(FileDescriptor.in));
            return;
        }
        requireReadable(file);
        if (isPipe) {
            // Opening a named pipe waits for a writer, and nothing ends that wait.
            start(this::open, "weir-open");
        } else {
            open();
        }
    }

    private static void requireReadable(Path file) throws IOException {
        if (Files.isDirectory(file)) {
            throw new IOException("cannot read " + file + ": it is a directory");
        }
        if (!Files.isReadable(file)) {
            String reason = Failures.reason(
                    Files.notExists(file) ? new NoSuchFileException(null) : new AccessDeniedException(null));
            throw new IOException("cannot read " + file + ": " + reason);
        }
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    @SuppressWarnings("NonAtomicVolatileUpdate") // One thread reads.
    public int read(byte[] target, int offset, int length) throws IOException {
        try {
            FileInputStream in = opened.join();
            if (isPipe && in.available() == 0) {
                beforeWaiting.run();
            }
            state = State.WAITING;
            // Unlike the stream, its channel lets go of a waiting read when it is closed.
            int count = in.getChannel().read(ByteBuffer.wrap(target, offset, length));
            if (count <= 0 && cut) {
                throw new IOException("stopped");
            }
            return count;
        } catch (CompletionException e) {
            throw new IOException(Failures.reason(Objects.requireNonNull(e.getCause())), e);
        } finally {
            state = State.BUSY;
            reads++;
        }
    }

    /** Has reads fail soon, unless the input ends first. Half of the time is left for the outputs. */
    void stopBy(Deadline deadline) {
        if (isPipe) {
            Deadline lastRead = Deadline.after(Duration.ofNanos(deadline.remainingNanos() / 2));
            start(() -> cutShort(lastRead), "weir-stop-input");
        } else {
            abandon();
        }
    }

    /** Has reads fail at once, even one that waits. */
    void abandon() {
        cutShort(Deadline.after(Duration.ZERO));
    }

    /** Whether the stop came before the end of the input. */
    boolean wasCutShort() {
        return cut;
    }

    @Override
    public void close() throws IOException {
        state = State.CLOSED;
        FileInputStream in = opened.isCompletedExceptionally() ? null : opened.getNow(null);
        if (in != null) {
            in.getChannel().close();
        }
    }

    private void cutShort(Deadline lastRead) {
        long seen = reads;
        long silentSince = System.nanoTime();
        while (state != State.CLOSED && !lastRead.hasPassed() && System.nanoTime() - silentSince < SILENCE_NANOS) {
            LockSupport.parkNanos(Math.min(LOOK_NANOS, lastRead.remainingNanos()));
            if (state == State.BUSY || reads != seen) {
                seen = reads;
                silentSince = System.nanoTime();
            }
        }
        if (state == State.CLOSED) {
            return;
        }
        cut = true;
        opened.completeExceptionally(new IOException("stopped"));
        try {
            close();
        } catch (IOException e) {
            System.getLogger("io.weir.cli").log(System.Logger.Level.DEBUG, "cannot close " + file, e);
        }
    }

    private void open() {
        try {
            opened.complete(new FileInputStream(file.toFile()));
        } catch (IOException e) {
            opened.completeExceptionally(e);
        }
    }

    private static void start(Runnable task, String name) {
        Thread thread = new Thread(task, name);
        thread.setDaemon(true);
        thread.start();
    }
}
