import org.jspecify.annotations.NullMarked;

/** Turns records into IPFIX messages, and sees them through to each destination. */
@NullMarked
module io.weir.encoder {
    requires transitive io.weir.api;

    exports io.weir.encoder;
}
