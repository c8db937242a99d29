package io.weir.metering.internal.extension.delay;

import io.weir.metering.ExtensionOption;
import io.weir.metering.ExtensionProvider;
import io.weir.metering.ExtensionSettings;
import io.weir.metering.FlowExtension;
import io.weir.metering.PacketHash;
import io.weir.metering.extension.Delay;
import java.util.List;

/** Registers {@code delay}. */
public final class DelayProvider implements ExtensionProvider {
    private static final ExtensionOption DIGEST =
            ExtensionOption.of("digest", "SETTINGS", "Any of init=N,offset=N,size=N,checksum=zero|keep.");

    @Override
    public String name() {
        return "delay";
    }

    @Override
    public String help() {
        return "The time and digest of each packet, for weir delay.";
    }

    @Override
    public List<ExtensionOption> options() {
        return List.of(DIGEST);
    }

    @Override
    public int rank() {
        return 20;
    }

    @Override
    public FlowExtension.Factory configure(ExtensionSettings settings) {
        return settings.value(DIGEST, text -> Delay.using(PacketHash.DIGEST.with(text)), Delay::new);
    }
}
