package io.weir.metering.internal.extension.media;

import io.weir.api.InformationElement;
import io.weir.metering.ExtensionOption;
import io.weir.metering.ExtensionProvider;
import io.weir.metering.ExtensionSettings;
import io.weir.metering.FlowExtension;
import java.util.List;

/** Registers {@code media}. */
public final class MediaProvider implements ExtensionProvider {
    private static final ExtensionOption CLOCK = ExtensionOption.of(
                    "media-clock",
                    "TYPE=HZ",
                    "The clock rate of an RTP payload type, for its jitter, such as 96=90000.")
            .repeatable();

    @Override
    public String name() {
        return "media";
    }

    @Override
    public String help() {
        return "Loss and jitter of RTP; continuity errors and delay factor of MPEG-TS.";
    }

    @Override
    public List<ExtensionOption> options() {
        return List.of(CLOCK);
    }

    @Override
    public List<InformationElement> elements(long enterprise) {
        return MediaElement.all(enterprise);
    }

    @Override
    public int rank() {
        return 110;
    }

    @Override
    public FlowExtension.Factory configure(ExtensionSettings settings) {
        ClockRates rates = new ClockRates(settings.values(CLOCK, ClockRates.Stated::parse));
        return setup -> new MediaExtension(setup, rates);
    }
}
