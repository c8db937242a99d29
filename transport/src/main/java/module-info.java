import org.jspecify.annotations.NullMarked;

/** Messages to files and sockets. */
@NullMarked
@SuppressWarnings("requires-automatic") // lz4-java lacks a descriptor.
module io.weir.transport {
    requires transitive io.weir.api;
    requires jdk.net;
    requires jdk.sctp;
    requires static org.apache.commons.compress;
    requires static org.lz4.java;

    exports io.weir.transport;
}
