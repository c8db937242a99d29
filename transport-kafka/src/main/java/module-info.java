import org.jspecify.annotations.NullMarked;

/** Messages to and from Kafka. With this module present, {@code kafka://} destinations can be opened. */
@NullMarked
@SuppressWarnings("requires-automatic") // Kafka's client has no module descriptor.
module io.weir.kafka {
    requires transitive io.weir.collector;
    requires kafka.clients;

    exports io.weir.kafka;

    provides io.weir.api.SinkScheme with
            io.weir.kafka.internal.KafkaSinkProvider;
}
