package com.example.plugin;

import io.weir.api.Destination;
import io.weir.api.MessageSink;
import io.weir.api.SinkScheme;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;

/** Sends to a Unix domain socket, as in {@code unix:///run/collector.sock}. Weir queues, retries and spools. */
public final class UnixSink implements MessageSink {
    private final Destination destination;
    private volatile SocketChannel socket;

    private UnixSink(Destination destination) {
        this.destination = destination;
    }

    @Override
    public Destination destination() {
        return destination;
    }

    @Override
    public void beginSession(long clockMillis) throws IOException {
        close();
        socket = SocketChannel.open(UnixDomainSocketAddress.of("/" + destination.path()));
    }

    @Override
    public void send(ByteBuffer message) throws IOException {
        while (message.hasRemaining()) {
            socket.write(message);
        }
    }

    @Override
    public void close() throws IOException {
        if (socket != null) {
            socket.close();
        }
    }

    /** Makes it a scheme of {@code --to}. */
    public static final class Scheme implements SinkScheme {
        @Override
        public String name() {
            return "unix";
        }

        @Override
        public MessageSink open(Destination destination) {
            if (!destination.host().isEmpty() || destination.path().isEmpty()) {
                throw new IllegalArgumentException("write a socket as unix:///ABSOLUTE/PATH");
            }
            return new UnixSink(destination);
        }
    }
}
