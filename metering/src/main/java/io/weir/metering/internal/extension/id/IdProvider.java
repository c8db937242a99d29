package io.weir.metering.internal.extension.id;

import io.weir.api.InformationElement;
import io.weir.api.internal.Quantities;
import io.weir.metering.ExtensionOption;
import io.weir.metering.ExtensionProvider;
import io.weir.metering.ExtensionSettings;
import io.weir.metering.FlowExtension;
import java.util.List;

/** Registers {@code id}. */
public final class IdProvider implements ExtensionProvider {
    private static final ExtensionOption SEED =
            ExtensionOption.of("id-seed", "N", "The seed of Community IDs, as your other tools have it. Default: 0.");

    @Override
    public String name() {
        return "id";
    }

    @Override
    public String help() {
        return "The Community ID, by which Zeek, Suricata and Wireshark know the flow.";
    }

    @Override
    public List<ExtensionOption> options() {
        return List.of(SEED);
    }

    @Override
    public List<InformationElement> elements(long enterprise) {
        return List.of(IdExtension.element(enterprise));
    }

    @Override
    public int rank() {
        return 90;
    }

    @Override
    public FlowExtension.Factory configure(ExtensionSettings settings) {
        int seed = settings.value(SEED, text -> (int) Quantities.number(SEED.key(), text, 0, 0xffff), 0);
        return setup -> new IdExtension(setup, seed);
    }
}
