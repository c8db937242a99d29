package io.weir.api.internal;

import io.weir.api.Destination;
import io.weir.api.MessageSink;

/** A service by which a module offers a transport that would burden everyone else with its libraries. */
public interface SinkProvider {
    Destination.Scheme scheme();

    /** Makes the sink without connecting. The caller adds the spool. */
    MessageSink open(Destination destination);
}
