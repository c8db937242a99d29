import org.jspecify.annotations.NullMarked;

/** Messages back to records: the reader, the listener, the printers and the delay matcher. */
@NullMarked
module io.weir.collector {
    requires transitive io.weir.api;
    requires transitive io.weir.paths;
    requires java.naming;

    exports io.weir.collector;
}
