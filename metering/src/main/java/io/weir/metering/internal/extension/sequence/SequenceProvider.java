package io.weir.metering.internal.extension.sequence;

import io.weir.api.InformationElement;
import io.weir.api.internal.Quantities;
import io.weir.metering.ExtensionOption;
import io.weir.metering.ExtensionProvider;
import io.weir.metering.ExtensionSettings;
import io.weir.metering.FlowExtension;
import java.util.List;

/** Registers {@code sequence}. */
public final class SequenceProvider implements ExtensionProvider {
    private static final ExtensionOption PACKETS =
            ExtensionOption.of("sequence-packets", "N", "How many of a flow's first packets to list. Default: 30.");

    @Override
    public String name() {
        return "sequence";
    }

    @Override
    public String help() {
        return "A flow's first packets, and the mean and deviation of lengths and gaps.";
    }

    @Override
    public List<ExtensionOption> options() {
        return List.of(PACKETS);
    }

    @Override
    public List<InformationElement> elements(long enterprise) {
        return SequenceExtension.elements(enterprise);
    }

    @Override
    public int rank() {
        return 100;
    }

    @Override
    public FlowExtension.Factory configure(ExtensionSettings settings) {
        int packets =
                settings.value(PACKETS, text -> (int) Quantities.number(PACKETS.key(), text, 0, FirstPackets.MOST), 30);
        return setup -> new SequenceExtension(setup, packets);
    }
}
