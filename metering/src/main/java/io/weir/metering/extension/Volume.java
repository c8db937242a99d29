package io.weir.metering.extension;

import io.weir.metering.ExtensionSetup;
import io.weir.metering.FlowExtension;
import io.weir.metering.internal.extension.volume.VolumeExtension;
import java.time.Duration;

/**
 * Packets and octets per interval, which show the bursts that a flow's average hides. Intervals start at multiples of
 * their length since 1970, so those of different flows line up. Only the meter calls an instance, on one thread.
 */
public final class Volume extends Released implements FlowExtension {
    /** Measures in intervals of 100 milliseconds. */
    public Volume(ExtensionSetup setup) {
        super(new VolumeExtension(setup));
    }

    /** Measures in intervals of whole milliseconds, from one millisecond to one hour. */
    public static Factory every(Duration interval) {
        return VolumeExtension.every(interval);
    }
}
