package io.weir.cli.console;

import io.weir.api.internal.Failures;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Standard output. Unlike {@link System#out} it reports failure, and tells a closed pipe from a full disk. */
public final class StandardOutput extends OutputStream {
    private static final int FILE_TYPE = 0xf000;
    private static final int PIPE = 0x1000;
    private static final int SOCKET = 0xc000;

    private final OutputStream descriptor = new FileOutputStream(FileDescriptor.out);
    private final Stop stop;
    private volatile boolean readerLeft;

    public StandardOutput(Stop stop) {
        this.stop = stop;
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
        stop.beginWrite();
        try {
            descriptor.write(octets, offset, length);
        } catch (IOException e) {
            if (isPipe(e)) {
                readerLeft = true;
                Stderr.silence();
            }
            stop.request();
            throw new IOException("cannot write to standard output: " + Failures.reason(e), e);
        } finally {
            stop.endWrite();
        }
    }

    /** Java gives no error number, and the message is in the user's language; so ask the descriptor first. */
    private static boolean isPipe(IOException cause) {
        try {
            int type = (Integer) Files.getAttribute(Path.of("/dev/stdout"), "unix:mode") & FILE_TYPE;
            return type == PIPE || type == SOCKET;
        } catch (IOException | UnsupportedOperationException e) {
            return String.valueOf(cause.getMessage()).contains("pipe");
        }
    }
}
