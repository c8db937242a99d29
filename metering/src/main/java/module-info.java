import org.jspecify.annotations.NullMarked;

/** Packets to flows to records. */
@NullMarked
@SuppressWarnings({"requires-automatic", "module"}) // Some libraries lack a descriptor; cli is built later.
module io.weir.metering {
    requires static transitive org.jspecify;
    requires transitive io.weir.api;
    requires com.lmax.disruptor;
    requires com.sun.jna;
    requires org.pcap4j.core;
    requires org.tomlj;

    exports io.weir.metering;
    exports io.weir.metering.aggregate;
    exports io.weir.metering.anonymize;
    exports io.weir.metering.extension;
    exports io.weir.metering.source;
    exports io.weir.metering.internal.text to
            io.weir.cli;
}
