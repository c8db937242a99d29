package io.weir.encoder;

import io.weir.api.Destination;
import io.weir.api.MessageSink;
import io.weir.api.RecordWriter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;

/** A transport that keeps each session's messages in memory. */
class MemorySink implements MessageSink {
    private final Destination destination;
    private final List<ByteArrayOutputStream> sessions = new CopyOnWriteArrayList<>();

    MemorySink(String settings) {
        this(Destination.custom(settings.isEmpty() ? "memory" : "memory?" + settings));
    }

    MemorySink(Destination destination) {
        this.destination = destination;
    }

    /** The octets of a replay at time 0. */
    static byte[] export(String settings, BiConsumer<IpfixExporter, RecordWriter> records) {
        return new MemorySink(settings).replay(records).octets();
    }

    MemorySink replay(BiConsumer<IpfixExporter, RecordWriter> records) {
        try (IpfixExporter exporter = IpfixExporter.to(this)) {
            exporter.advanceTo(0);
            records.accept(exporter, exporter.newWriter());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return this;
    }

    @Override
    public Destination destination() {
        return destination;
    }

    @Override
    public void beginSession(long clockMillis) throws IOException {
        sessions.add(new ByteArrayOutputStream());
    }

    @Override
    public void send(ByteBuffer message) throws IOException {
        byte[] octets = new byte[message.remaining()];
        message.get(octets);
        sessions.get(sessions.size() - 1).writeBytes(octets);
    }

    List<byte[]> sessions() {
        return sessions.stream().map(ByteArrayOutputStream::toByteArray).toList();
    }

    /** All that the latest session has had. */
    byte[] octets() {
        return sessions.isEmpty()
                ? new byte[0]
                : sessions.get(sessions.size() - 1).toByteArray();
    }
}
