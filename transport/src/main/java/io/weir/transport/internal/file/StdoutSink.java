package io.weir.transport.internal.file;

import io.weir.api.Destination;
import io.weir.api.MessageSink;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;

/** Writes to the process's standard output, past {@code System.out}, which would swallow errors. */
public final class StdoutSink implements MessageSink {
    private final Destination destination;
    private final FileChannel channel = new FileOutputStream(FileDescriptor.out).getChannel();
    private volatile boolean writing;
    private volatile boolean closed;

    private StdoutSink(Destination destination) {
        this.destination = destination;
    }

    public static MessageSink of(Destination destination) {
        return new StdoutSink(destination);
    }

    @Override
    public Destination destination() {
        return destination;
    }

    @Override
    public void send(ByteBuffer message) throws IOException {
        writing = true;
        try {
            if (closed) {
                throw new IOException("the sink is closed");
            }
            while (message.hasRemaining()) {
                channel.write(message);
            }
        } catch (IOException e) {
            throw DiskFailures.explain("cannot write", e);
        } finally {
            writing = false;
        }
    }

    @Override
    public boolean retryable(IOException failure) {
        return false;
    }

    /** Standard output belongs to the program, so it is closed only to free a write that is stuck. */
    @Override
    public void close() throws IOException {
        closed = true;
        if (writing) {
            channel.close();
        }
    }
}
