package io.weir.metering.extension;

import io.weir.api.InformationElement;
import io.weir.metering.ExtensionSetup;
import io.weir.metering.FlowExtension;
import io.weir.metering.internal.extension.app.AppExtension;
import java.util.List;

/**
 * Lists what a flow's applications said: DNS questions and answers, the hellos of TLS and QUIC, and HTTP/1 requests and
 * responses. It needs whole packets. Only the meter calls an instance, on one thread.
 */
public final class App extends Released implements FlowExtension {
    /** Lists up to 256 messages per record and direction. */
    public App(ExtensionSetup setup) {
        super(new AppExtension(setup));
    }

    /** Lists up to so many messages per record and direction, from 1 to 65535, and counts the rest. */
    public static Factory listingAtMost(int messages) {
        return AppExtension.listingAtMost(messages);
    }

    /** The enterprise elements that this extension adds to a record, with Weir's own under this number. */
    public static List<InformationElement> elements(long enterprise) {
        return AppExtension.elements(enterprise);
    }
}
