package io.weir.metering.extension;

import io.weir.api.InformationElement;
import io.weir.metering.ExtensionSetup;
import io.weir.metering.FlowExtension;
import io.weir.metering.internal.extension.tcp.TcpExtension;
import java.util.List;

/**
 * How a connection fared: its first and later TCP flags, retransmissions and the handshake's round-trip time. Flows of
 * every protocol get their extremes of TTL and packet length. Only the meter calls an instance, on one thread.
 */
public final class Tcp extends Released implements FlowExtension {
    /** Declares the state. There are no settings. */
    public Tcp(ExtensionSetup setup) {
        super(new TcpExtension(setup));
    }

    /** The enterprise elements that this extension adds to a record, with Weir's own under this number. */
    public static List<InformationElement> elements(long enterprise) {
        return TcpExtension.elements(enterprise);
    }
}
