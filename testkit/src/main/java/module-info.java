import org.jspecify.annotations.NullMarked;

/** Packets, a meter and an exporter for tests, with any test framework. */
@NullMarked
module io.weir.testkit {
    requires static transitive org.jspecify;
    requires transitive io.weir.metering;

    exports io.weir.testkit;
}
