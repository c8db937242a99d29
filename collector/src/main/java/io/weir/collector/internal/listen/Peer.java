package io.weir.collector.internal.listen;

import io.weir.collector.internal.print.TextBuffer;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The other end of a session. A connection tells it from an earlier one that had the same port. */
record Peer(InetSocketAddress address, @Nullable Socket connection) {
    // Spelt out, as a record's own methods are slow until they are compiled, and these run for each datagram.
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Peer that
                && address.equals(that.address)
                && Objects.equals(connection, that.connection);
    }

    @Override
    public int hashCode() {
        return address.hashCode();
    }

    @Override
    public String toString() {
        return new TextBuffer()
                .endpoint(address.getAddress(), address.getPort())
                .toString();
    }
}
