package io.weir.metering.extension;

import io.weir.metering.ExtensionSetup;
import io.weir.metering.FlowExtension;
import io.weir.metering.internal.extension.selectors.SelectorsExtension;

/**
 * Lists each selector with the packets and octets of the record that reached it (RFC 6313 section 9.4). Use it as
 * {@code builder.with(Selectors::new)}; only the meter's threads call it.
 */
public final class Selectors extends Released implements FlowExtension {
    /** Declares counters for each of the meter's selectors. */
    public Selectors(ExtensionSetup setup) {
        super(new SelectorsExtension(setup));
    }
}
