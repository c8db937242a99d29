import org.jspecify.annotations.NullMarked;

/** Packets to flows to records. */
@NullMarked
@SuppressWarnings("requires-automatic") // Not every library that capture needs has a module descriptor.
module io.weir.metering {
    requires static transitive org.jspecify;
    requires transitive io.weir.api;
    requires com.lmax.disruptor;
    requires com.sun.jna;
    requires org.pcap4j.core;

    exports io.weir.metering;
    exports io.weir.metering.source;
}
