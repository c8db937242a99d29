package io.weir.metering.extension;

import io.weir.api.InformationElement;
import io.weir.metering.Decapsulator;
import io.weir.metering.ExtensionSetup;
import io.weir.metering.FlowExtension;
import io.weir.metering.internal.extension.tunnels.TunnelsExtension;
import java.util.List;

/**
 * Meters the innermost packet of tunnels such as GRE, ERSPAN, VXLAN, Geneve, GTP-U, L2TP and IP in IP, and lists the
 * layers around it, outermost first. A layer that another {@link Decapsulator} entered is listed as
 * {@code other}. Tunnel IDs are part of the flow key. Only the meter calls an instance, on one thread.
 */
public final class Tunnels extends Released implements FlowExtension {
    /** Finds tunnels on their usual ports. */
    public Tunnels(ExtensionSetup setup) {
        super(new TunnelsExtension(setup));
    }

    /** Finds VXLAN on these UDP ports too, besides 4789, 4790 and 8472. */
    public static Factory withVxlanPorts(int... ports) {
        return TunnelsExtension.withVxlanPorts(ports);
    }

    /** The enterprise elements that this extension adds to a record, all inside its list. */
    public static List<InformationElement> elements() {
        return TunnelsExtension.elements();
    }
}
