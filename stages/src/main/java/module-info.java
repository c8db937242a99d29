import org.jspecify.annotations.NullMarked;

/** Records to records. The packages are named for {@code io.weir.metering}, which passes them on to its users. */
@NullMarked
@SuppressWarnings("requires-automatic") // tomlj lacks a descriptor.
module io.weir.stages {
    requires static transitive org.jspecify;
    requires transitive io.weir.api;
    requires static org.tomlj;
    requires static com.maxmind.db;

    exports io.weir.metering.aggregate;
    exports io.weir.metering.anonymize;
    exports io.weir.stages.filter;
    exports io.weir.stages.routes;
}
