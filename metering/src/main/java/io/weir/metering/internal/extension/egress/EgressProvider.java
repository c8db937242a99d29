package io.weir.metering.internal.extension.egress;

import io.weir.metering.ExtensionProvider;
import io.weir.metering.ExtensionSettings;
import io.weir.metering.FlowExtension;

/** Registers {@code egress}. */
public final class EgressProvider implements ExtensionProvider {

    @Override
    public String name() {
        return "egress";
    }

    @Override
    public String help() {
        return "The ports through which a flow left a device, and its copies.";
    }

    @Override
    public int rank() {
        return 10;
    }

    @Override
    public FlowExtension.Factory configure(ExtensionSettings settings) {
        return EgressExtension::new;
    }
}
