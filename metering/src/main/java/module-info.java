import org.jspecify.annotations.NullMarked;

/** Packets to flows to records. */
@NullMarked
@SuppressWarnings({"requires-automatic", "module"}) // Some libraries lack a descriptor; cli is built later.
module io.weir.metering {
    requires static transitive org.jspecify;
    requires transitive io.weir.api;
    requires transitive io.weir.stages;
    requires com.lmax.disruptor;
    requires static com.sun.jna;

    exports io.weir.metering;
    exports io.weir.metering.extension;
    exports io.weir.metering.source;

    uses io.weir.metering.ExtensionProvider;

    provides io.weir.metering.ExtensionProvider with
            io.weir.metering.internal.extension.app.AppProvider,
            io.weir.metering.internal.extension.delay.DelayProvider,
            io.weir.metering.internal.extension.egress.EgressProvider,
            io.weir.metering.internal.extension.id.IdProvider,
            io.weir.metering.internal.extension.link.LinkProvider,
            io.weir.metering.internal.extension.media.MediaProvider,
            io.weir.metering.internal.extension.selectors.SelectorsProvider,
            io.weir.metering.internal.extension.sequence.SequenceProvider,
            io.weir.metering.internal.extension.tcp.TcpProvider,
            io.weir.metering.internal.extension.transit.TransitProvider,
            io.weir.metering.internal.extension.tunnels.TunnelsProvider,
            io.weir.metering.internal.extension.volume.VolumeProvider;
}
