package io.weir.collector.internal.listen;

import java.io.Closeable;
import java.net.Inet6Address;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/** The other end of a session. A connection tells it from an earlier one that had the same port. */
record Peer(InetSocketAddress address, @Nullable Closeable connection) {
    @Override
    public String toString() {
        String host = address.getAddress().getHostAddress();
        return (address.getAddress() instanceof Inet6Address ? "[" + host + "]" : host) + ":" + address.getPort();
    }
}
