package io.weir.kafka.internal;

import io.weir.api.Destination;
import io.weir.api.MessageSink;
import io.weir.api.SinkScheme;

/** Offers {@code kafka://} destinations to the transport module. */
public final class KafkaSinkProvider implements SinkScheme {
    @Override
    public String name() {
        return "kafka";
    }

    @Override
    public MessageSink open(Destination destination) {
        return new KafkaSink(destination);
    }
}
