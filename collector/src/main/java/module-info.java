import org.jspecify.annotations.NullMarked;

/** Messages back to records: the reader, the listener, the printers and the delay matcher. */
@NullMarked
module io.weir.collector {
    requires transitive io.weir.api;
    requires java.naming;

    exports io.weir.collector;
}
