package io.weir.metering.internal.extension.selectors;

import io.weir.metering.ExtensionProvider;
import io.weir.metering.ExtensionSettings;
import io.weir.metering.FlowExtension;

/** Registers {@code selectors}. */
public final class SelectorsProvider implements ExtensionProvider {

    @Override
    public String name() {
        return "selectors";
    }

    @Override
    public String help() {
        return "The packets and octets that reached each selector.";
    }

    @Override
    public int rank() {
        return 40;
    }

    @Override
    public FlowExtension.Factory configure(ExtensionSettings settings) {
        return SelectorsExtension::new;
    }
}
