package io.weir.metering.internal.extension.tcp;

import io.weir.api.InformationElement;
import io.weir.metering.ExtensionProvider;
import io.weir.metering.ExtensionSettings;
import io.weir.metering.FlowExtension;
import java.util.List;

/** Registers {@code tcp}. */
public final class TcpProvider implements ExtensionProvider {

    @Override
    public String name() {
        return "tcp";
    }

    @Override
    public String help() {
        return "Flags, handshake time, retransmissions, and extremes of TTL and length.";
    }

    @Override
    public List<InformationElement> elements(long enterprise) {
        return TcpExtension.elements(enterprise);
    }

    @Override
    public int rank() {
        return 50;
    }

    @Override
    public FlowExtension.Factory configure(ExtensionSettings settings) {
        return TcpExtension::new;
    }
}
