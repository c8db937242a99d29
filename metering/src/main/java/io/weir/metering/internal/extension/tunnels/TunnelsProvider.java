package io.weir.metering.internal.extension.tunnels;

import io.weir.api.InformationElement;
import io.weir.api.internal.Quantities;
import io.weir.metering.ExtensionOption;
import io.weir.metering.ExtensionProvider;
import io.weir.metering.ExtensionSettings;
import io.weir.metering.FlowExtension;
import java.util.List;

/** Registers {@code tunnels}. */
public final class TunnelsProvider implements ExtensionProvider {
    private static final ExtensionOption VXLAN_PORT = ExtensionOption.of(
                    "vxlan-port", "PORT", "A UDP port of VXLAN besides 4789, 4790 and 8472. Repeatable.")
            .repeatable();

    @Override
    public String name() {
        return "tunnels";
    }

    @Override
    public String help() {
        return "The flow inside a tunnel, with the layers around it.";
    }

    @Override
    public List<ExtensionOption> options() {
        return List.of(VXLAN_PORT);
    }

    @Override
    public List<InformationElement> elements(long enterprise) {
        return TunnelsExtension.elements();
    }

    @Override
    public int rank() {
        return 60;
    }

    @Override
    public FlowExtension.Factory configure(ExtensionSettings settings) {
        List<Long> ports = settings.values(VXLAN_PORT, text -> Quantities.number(VXLAN_PORT.key(), text, 1, 65_535));
        return TunnelsExtension.withVxlanPorts(
                ports.stream().mapToInt(Long::intValue).toArray());
    }
}
