package io.weir.metering.internal.extension.link;

import io.weir.metering.ExtensionProvider;
import io.weir.metering.ExtensionSettings;
import io.weir.metering.FlowExtension;

/** Registers {@code link}. */
public final class LinkProvider implements ExtensionProvider {
    @Override
    public String name() {
        return "link";
    }

    @Override
    public String help() {
        return "MAC addresses.";
    }

    @Override
    public int rank() {
        return 80;
    }

    @Override
    public FlowExtension.Factory configure(ExtensionSettings settings) {
        return LinkExtension::new;
    }
}
