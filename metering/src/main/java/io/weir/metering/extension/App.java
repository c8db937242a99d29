package io.weir.metering.extension;

import io.weir.api.DataType;
import io.weir.api.ElementSemantics;
import io.weir.api.FieldSpecifier;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.api.Units;
import io.weir.metering.ExtensionSetup;
import io.weir.metering.Flow;
import io.weir.metering.FlowExtension;
import io.weir.metering.Packet;
import io.weir.metering.internal.app.Enterprise;
import io.weir.metering.internal.app.Listing;
import io.weir.metering.internal.app.Payloads;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Lists what a flow's applications said: DNS questions and answers, the hellos of TLS and QUIC, and HTTP/1 requests and
 * responses. It needs whole packets. Only the meter calls an instance, on one thread.
 */
public final class App implements FlowExtension {
    private static final int UNLISTED_ID = 101;

    private final Listing listing;
    private final Payloads payloads;
    private final Template fields;

    /** Lists up to 256 messages per record and direction. */
    public App(ExtensionSetup setup) {
        this(setup, 256);
    }

    private App(ExtensionSetup setup, int maxMessages) {
        setup.readsPayload(ExtensionSetup.MAX_PAYLOAD);
        listing = new Listing(setup, maxMessages, Tunnels.repeatedOctets(setup));
        payloads = new Payloads(setup, listing);
        FieldSpecifier list = Iana.SUB_TEMPLATE_MULTI_LIST.specifier().splittable();
        List<InformationElement> unlisted = unlisted(setup.enterprise());
        Template.Builder forward = Template.builder().field(list).field(unlisted.get(0));
        fields = (setup.biflow() ? forward.field(list).field(unlisted.get(1)) : forward).build();
    }

    /** Lists up to so many messages per record and direction, from 1 to 65535, and counts the rest. */
    public static Factory listingAtMost(int messages) {
        if (messages < 1 || messages > 0xffff) {
            throw new IllegalArgumentException(
                    "the number of listed messages lies between 1 and 65535, but was " + messages);
        }
        return setup -> new App(setup, messages);
    }

    /** The enterprise elements that this extension adds to a record, with Weir's own under this number. */
    public static List<InformationElement> elements(long enterprise) {
        List<InformationElement> elements = new ArrayList<>(unlisted(enterprise));
        elements.addAll(Listing.elements());
        return List.copyOf(elements);
    }

    private static List<InformationElement> unlisted(long enterprise) {
        return List.of(
                unlisted(enterprise, UNLISTED_ID, "unlistedMessageCount"),
                unlisted(enterprise, UNLISTED_ID | Enterprise.REVERSE, "reverseUnlistedMessageCount"));
    }

    private static InformationElement unlisted(long enterprise, int id, String name) {
        return InformationElement.builder(enterprise, id, name, DataType.UNSIGNED32)
                .semantics(ElementSemantics.DELTA_COUNTER)
                .units(Units.MESSAGES)
                .description("Application messages that a bound kept out of the list, wholly or in part.")
                .build();
    }

    @Override
    public void update(Flow flow, Packet packet) {
        payloads.read(flow, packet);
    }

    @Override
    public void finish(Flow flow) {
        payloads.finish(flow);
    }

    @Override
    public @Nullable Template fields(Flow flow) {
        Flow reverse = flow.reverse();
        return listing.isEmpty(flow) && (reverse == null || listing.isEmpty(reverse)) ? null : fields;
    }

    @Override
    public void write(Flow flow, RecordWriter out) {
        listing.write(flow, out);
        Flow reverse = flow.reverse();
        if (reverse != null) {
            listing.write(reverse, out);
        }
    }
}
