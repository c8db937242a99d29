import org.jspecify.annotations.NullMarked;

/** The vocabulary that all of Weir shares: elements, templates, records, exporters and sinks. */
@NullMarked
@SuppressWarnings("module") // The modules named below are built after this one.
module io.weir.api {
    requires java.xml;
    requires static transitive org.jspecify;

    exports io.weir.api;
    exports io.weir.api.internal to
            io.weir.cli,
            io.weir.collector,
            io.weir.encoder,
            io.weir.kafka,
            io.weir.metering,
            io.weir.optional,
            io.weir.paths,
            io.weir.stages,
            io.weir.transport;
    exports io.weir.api.internal.file to
            io.weir.cli,
            io.weir.collector,
            io.weir.metering,
            io.weir.stages,
            io.weir.transport;
    exports io.weir.api.internal.query to
            io.weir.cli,
            io.weir.collector,
            io.weir.stages;

    uses io.weir.api.SinkScheme;
    uses io.weir.api.internal.OptionalLibraries;
}
