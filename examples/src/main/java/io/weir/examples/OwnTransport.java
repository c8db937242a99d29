package io.weir.examples;

import io.weir.api.Destination;
import io.weir.api.Exporter;
import io.weir.api.Iana;
import io.weir.api.MessageSink;
import io.weir.api.Template;
import io.weir.encoder.IpfixExporter;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Exports to a Unix domain socket, which Weir does not know. The exporter does the queueing, retrying and counting. */
public final class OwnTransport implements MessageSink {
    private final String path;
    private volatile @Nullable SocketChannel socket;

    private OwnTransport(String path) {
        this.path = path;
    }

    @Override
    public Destination destination() {
        return Destination.custom("unix socket?max-message=4096&retry=1s");
    }

    @Override
    public void beginSession(long clockMillis) throws IOException {
        close();
        socket = SocketChannel.open(UnixDomainSocketAddress.of(path));
    }

    @Override
    public void send(ByteBuffer message) throws IOException {
        SocketChannel open = Objects.requireNonNull(socket, "the exporter begins a session first");
        while (message.hasRemaining()) {
            open.write(message);
        }
    }

    @Override
    public void close() throws IOException {
        SocketChannel open = socket;
        if (open != null) {
            open.close();
        }
    }

    /** Takes the socket's path. */
    public static void main(String[] args) throws IOException {
        Template template = Template.builder()
                .field(Iana.INTERFACE_NAME)
                .field(Iana.OCTET_DELTA_COUNT)
                .build();
        try (Exporter exporter = IpfixExporter.to(new OwnTransport(args[0]))) {
            exporter.newWriter().begin(template).string("eth0").unsigned(1500).commit();
        }
    }
}
