package io.weir.cli.console;

import io.weir.api.internal.Failures;
import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Standard output. Unlike {@link System#out} it reports failure, and tells a closed pipe from a full disk. */
public final class StandardOutput extends OutputStream {
    private static final int FILE_TYPE = 0xf000;
    private static final int PIPE = 0x1000;
    private static final int SOCKET = 0xc000;
    private static final long FULL_PAUSE_NANOS = 1_000_000;

    /** Unlike the stream, its channel lets go of a waiting write when it is closed. */
    private final FileChannel channel = new FileOutputStream(FileDescriptor.out).getChannel();

    private final OutputStream buffered = new BufferedOutputStream(this, 1 << 16);
    private final Stop stop;
    private volatile boolean readerLeft;
    private volatile @Nullable ByteBuffer writing;
    private @Nullable ByteBuffer lastSeenWriting;

    public StandardOutput(Stop stop) {
        this.stop = stop;
        stop.whileOverdue(this::giveUpIfStuck);
    }

    public OutputStream buffered() {
        return buffered;
    }

    /** Whether the other end of the pipe has had enough, as {@code head} does. */
    public boolean readerLeft() {
        return readerLeft;
    }

    @Override
    public void write(int octet) throws IOException {
        write(new byte[] {(byte) octet});
    }

    @Override
    public void write(byte[] octets, int offset, int length) throws IOException {
        ByteBuffer rest = ByteBuffer.wrap(octets, offset, length);
        // An interrupt asks for an orderly stop, but would close the channel.
        boolean interrupted = Thread.interrupted();
        writing = rest;
        try {
            while (rest.hasRemaining()) {
                if (channel.write(rest) == 0) {
                    LockSupport.parkNanos(FULL_PAUSE_NANOS); // Another program has made the descriptor non-blocking.
                }
            }
        } catch (ClosedChannelException e) {
            throw new IOException("cannot write to standard output: nothing read it before the deadline", e);
        } catch (IOException e) {
            fail(e);
            throw new IOException("cannot write to standard output: " + Failures.reason(e), e);
        } finally {
            writing = null;
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    /** Stops the command because a write has failed; quietly if the reader has left. */
    public void fail(IOException cause) {
        if (isPipe(cause)) {
            readerLeft = true;
            Stderr.silence();
        }
        stop.request();
    }

    /** A reader that takes nothing could keep the command for ever. */
    @SuppressWarnings("ReferenceEquality") // Each write has a buffer of its own.
    private void giveUpIfStuck() {
        ByteBuffer now = writing;
        if (now != null && now == lastSeenWriting) {
            try {
                channel.close();
            } catch (IOException e) {
                Stderr.error("cannot close standard output: " + Failures.reason(e));
            }
        }
        lastSeenWriting = now;
    }

    /** Java gives no error number, and the message is in the user's language; so ask the descriptor first. */
    public static boolean isPipe(IOException cause) {
        try {
            int type = (Integer) Files.getAttribute(Path.of("/dev/stdout"), "unix:mode") & FILE_TYPE;
            return type == PIPE || type == SOCKET;
        } catch (IOException | UnsupportedOperationException e) {
            return String.valueOf(cause.getMessage()).contains("pipe");
        }
    }
}
