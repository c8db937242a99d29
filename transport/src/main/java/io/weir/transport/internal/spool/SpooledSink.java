package io.weir.transport.internal.spool;

import io.weir.api.Destination;
import io.weir.api.MessageSink;
import io.weir.api.Spool;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.Set;

/** Adds the spool that its destination asks for to any sink. */
public final class SpooledSink implements MessageSink {
    private final MessageSink sink;

    private SpooledSink(MessageSink sink) {
        this.sink = sink;
    }

    public static MessageSink around(MessageSink sink) {
        return new SpooledSink(sink);
    }

    @Override
    public Optional<Spool> openSpool() throws IOException {
        return Optional.of(DiskSpool.open(
                destination().spool().orElseThrow(), destination().spoolSize()));
    }

    @Override
    public Destination destination() {
        return sink.destination();
    }

    @Override
    public void beginSession(long clockMillis) throws IOException {
        sink.beginSession(clockMillis);
    }

    @Override
    public void send(ByteBuffer message) throws IOException {
        sink.send(message);
    }

    @Override
    public boolean trySend(ByteBuffer message) throws IOException {
        return sink.trySend(message);
    }

    @Override
    public boolean sessionOver(long clockMillis) throws IOException {
        return sink.sessionOver(clockMillis);
    }

    @Override
    public void endSession() throws IOException {
        sink.endSession();
    }

    @Override
    public void flush() throws IOException {
        sink.flush();
    }

    @Override
    public int unconfirmed() {
        return sink.unconfirmed();
    }

    @Override
    public Optional<Rejection> nextRejection() {
        return sink.nextRejection();
    }

    @Override
    public Set<Capability> capabilities() {
        return sink.capabilities();
    }

    @Override
    public boolean needsDefinitions() {
        return sink.needsDefinitions();
    }

    @Override
    public void reopen() {
        sink.reopen();
    }

    @Override
    public boolean retryable(IOException failure) {
        return sink.retryable(failure);
    }

    @Override
    public void close() throws IOException {
        sink.close();
    }
}
