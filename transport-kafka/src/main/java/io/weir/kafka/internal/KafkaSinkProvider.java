package io.weir.kafka.internal;

import io.weir.api.Destination;
import io.weir.api.MessageSink;
import io.weir.api.internal.SinkProvider;

/** Offers {@code kafka://} destinations to the transport module. */
public final class KafkaSinkProvider implements SinkProvider {
    @Override
    public Destination.Scheme scheme() {
        return Destination.Scheme.KAFKA;
    }

    @Override
    public MessageSink open(Destination destination) {
        return new KafkaSink(destination);
    }
}
