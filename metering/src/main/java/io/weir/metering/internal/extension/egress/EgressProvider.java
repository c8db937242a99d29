package io.weir.metering.internal.extension.egress;

import io.weir.metering.ExtensionOption;
import io.weir.metering.ExtensionProvider;
import io.weir.metering.ExtensionSettings;
import io.weir.metering.FlowExtension;
import java.util.List;

/** Registers {@code egress}. */
public final class EgressProvider implements ExtensionProvider {
    private static final ExtensionOption NAMES =
            ExtensionOption.flag("egress-names", "Also export the list by interface name.");

    @Override
    public String name() {
        return "egress";
    }

    @Override
    public String help() {
        return "The ports through which a flow left a device, and its copies.";
    }

    @Override
    public List<ExtensionOption> options() {
        return List.of(NAMES);
    }

    @Override
    public int rank() {
        return 10;
    }

    @Override
    public FlowExtension.Factory configure(ExtensionSettings settings) {
        boolean names = settings.flag(NAMES);
        return setup -> new EgressExtension(setup, names);
    }
}
