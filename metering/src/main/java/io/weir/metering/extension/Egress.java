package io.weir.metering.extension;

import io.weir.metering.ExtensionSetup;
import io.weir.metering.FlowExtension;
import io.weir.metering.internal.extension.egress.EgressExtension;

/**
 * Lists the interfaces through which a flow's packets were forwarded, with the semantic that the traffic showed, and
 * counts the copies. Use it as {@code builder.with(Egress::new)}; only the meter's threads call it.
 */
public final class Egress extends Released implements FlowExtension {
    /** Has the meter match copies. */
    public Egress(ExtensionSetup setup) {
        super(new EgressExtension(setup, false));
    }
}
