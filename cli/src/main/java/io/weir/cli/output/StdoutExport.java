package io.weir.cli.output;

import io.weir.api.Destination;
import io.weir.api.MessageSink;
import io.weir.cli.console.StandardOutput;
import io.weir.cli.console.Stderr;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;

/**
 * The sink of {@code --to -}. When its reader leaves, as {@code head} does, the command ends quietly; but if there are
 * other destinations, they still get everything.
 */
final class StdoutExport implements MessageSink {
    private final MessageSink sink;
    private final StandardOutput out;
    private final boolean alone;
    private volatile boolean readerLeft;

    StdoutExport(MessageSink sink, StandardOutput out, boolean alone) {
        this.sink = sink;
        this.out = out;
        this.alone = alone;
    }

    /** Whether the rest of its records were not wanted, so that their loss is no failure. */
    boolean readerLeft() {
        return readerLeft;
    }

    @Override
    public Destination destination() {
        return sink.destination();
    }

    @Override
    public void send(ByteBuffer message) throws IOException {
        trySend(message);
    }

    @Override
    public boolean trySend(ByteBuffer message) throws IOException {
        try {
            if (!readerLeft) {
                sink.send(message);
            }
        } catch (IOException e) {
            // The exporter closes a sink that is stuck at the deadline. That reader has not left.
            if (e.getCause() instanceof ClosedChannelException || e.getCause() == null) {
                throw e;
            }
            if (alone) {
                out.fail(e);
            }
            if (alone || !StandardOutput.isPipe(e)) {
                throw e;
            }
            readerLeft = true;
            Stderr.warning("nothing reads standard output any more; the other destinations go on");
        }
        return !readerLeft;
    }

    @Override
    public boolean retryable(IOException failure) {
        return false;
    }

    @Override
    public void close() throws IOException {
        sink.close();
    }
}
