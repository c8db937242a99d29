package io.weir.metering.internal.extension.volume;

import io.weir.api.internal.Quantities;
import io.weir.metering.ExtensionOption;
import io.weir.metering.ExtensionProvider;
import io.weir.metering.ExtensionSettings;
import io.weir.metering.FlowExtension;
import java.util.List;

/** Registers {@code volume}. */
public final class VolumeProvider implements ExtensionProvider {
    private static final ExtensionOption INTERVAL =
            ExtensionOption.of("volume-interval", "TIME", "The length of an interval. Default: 100ms.");

    @Override
    public String name() {
        return "volume";
    }

    @Override
    public String help() {
        return "Packets and octets per interval.";
    }

    @Override
    public List<ExtensionOption> options() {
        return List.of(INTERVAL);
    }

    @Override
    public int rank() {
        return 30;
    }

    @Override
    public FlowExtension.Factory configure(ExtensionSettings settings) {
        return settings.value(
                INTERVAL,
                text -> VolumeExtension.every(Quantities.duration(INTERVAL.key(), text)),
                VolumeExtension::new);
    }
}
