package io.weir.metering.internal.extension.app;

import io.weir.api.InformationElement;
import io.weir.api.internal.Quantities;
import io.weir.metering.ExtensionOption;
import io.weir.metering.ExtensionProvider;
import io.weir.metering.ExtensionSettings;
import io.weir.metering.FlowExtension;
import java.util.List;

/** Registers {@code app}. */
public final class AppProvider implements ExtensionProvider {
    private static final ExtensionOption MESSAGES =
            ExtensionOption.of("app-messages", "N", "The most messages in a record's list. Default: 256.");

    @Override
    public String name() {
        return "app";
    }

    @Override
    public String help() {
        return "DNS, TLS, QUIC and HTTP/1 messages.";
    }

    @Override
    public List<ExtensionOption> options() {
        return List.of(MESSAGES);
    }

    @Override
    public List<InformationElement> elements(long enterprise) {
        return AppExtension.elements(enterprise);
    }

    @Override
    public int rank() {
        return 70;
    }

    @Override
    public FlowExtension.Factory configure(ExtensionSettings settings) {
        return settings.value(
                MESSAGES,
                text -> AppExtension.listingAtMost((int) Quantities.number(MESSAGES.key(), text, 1, 65_535)),
                AppExtension::new);
    }
}
