package io.weir.collector.internal.listen;

import io.weir.collector.internal.print.TextBuffer;
import java.io.Closeable;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/** The other end of a session. A connection tells it from an earlier one that had the same port. */
record Peer(InetSocketAddress address, @Nullable Closeable connection) {
    @Override
    public String toString() {
        return new TextBuffer()
                .endpoint(address.getAddress(), address.getPort())
                .toString();
    }
}
