import org.jspecify.annotations.NullMarked;

/** Packet digests of several observation points to the delay and loss of each hop. */
@NullMarked
@SuppressWarnings("module") // The modules named below are built after this one.
module io.weir.paths {
    requires transitive io.weir.api;

    exports io.weir.paths;
    exports io.weir.paths.internal.count to
            io.weir.collector;
    exports io.weir.paths.internal.match to
            io.weir.collector;
    exports io.weir.paths.internal.order to
            io.weir.collector;
    exports io.weir.paths.internal.sample to
            io.weir.collector;
}
