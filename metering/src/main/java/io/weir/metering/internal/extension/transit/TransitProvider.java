package io.weir.metering.internal.extension.transit;

import io.weir.api.InformationElement;
import io.weir.metering.ExtensionProvider;
import io.weir.metering.ExtensionSettings;
import io.weir.metering.FlowExtension;
import java.util.List;

/** Registers {@code transit}. */
public final class TransitProvider implements ExtensionProvider {
    @Override
    public String name() {
        return "transit";
    }

    @Override
    public String help() {
        return "For each egress port its packets and their time in the device; drops; NAT.";
    }

    @Override
    public List<InformationElement> elements(long enterprise) {
        return TransitElements.under(enterprise).all();
    }

    @Override
    public List<String> implies() {
        return List.of("egress");
    }

    @Override
    public int rank() {
        return 15;
    }

    @Override
    public FlowExtension.Factory configure(ExtensionSettings settings) {
        return TransitExtension::new;
    }
}
