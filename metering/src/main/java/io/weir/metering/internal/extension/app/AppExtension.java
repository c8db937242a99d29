package io.weir.metering.internal.extension.app;

import io.weir.api.DataType;
import io.weir.api.ElementSemantics;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.api.Units;
import io.weir.metering.DirectionalExtension;
import io.weir.metering.ExtensionSetup;
import io.weir.metering.Flow;
import io.weir.metering.Packet;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The work of the extension {@code app}, which its public class {@code App} describes. */
public final class AppExtension extends DirectionalExtension {
    private static final int UNLISTED_ID = 101;

    private final Listing listing;
    private final Payloads payloads;
    private final Template fields;

    /** Lists up to 256 messages per record and direction. */
    public AppExtension(ExtensionSetup setup) {
        this(setup, 256);
    }

    private AppExtension(ExtensionSetup setup, int maxMessages) {
        setup.readsPayload(ExtensionSetup.MAX_PAYLOAD);
        listing = new Listing(setup, maxMessages);
        payloads = new Payloads(setup, listing);
        fields = Template.builder()
                .field(Iana.SUB_TEMPLATE_MULTI_LIST.specifier().splittable())
                .field(unlisted(setup.enterprise()))
                .build();
    }

    /** Lists up to so many messages per record and direction, from 1 to 65535, and counts the rest. */
    public static Factory listingAtMost(int messages) {
        if (messages < 1 || messages > 0xffff) {
            throw new IllegalArgumentException(
                    "the number of listed messages lies between 1 and 65535, but was " + messages);
        }
        return setup -> new AppExtension(setup, messages);
    }

    /** The enterprise elements that this extension adds to a record, with Weir's own under this number. */
    public static List<InformationElement> elements(long enterprise) {
        InformationElement unlisted = unlisted(enterprise);
        List<InformationElement> elements = new ArrayList<>(List.of(unlisted, twinOf(unlisted)));
        elements.addAll(Listing.elements());
        return List.copyOf(elements);
    }

    private static InformationElement unlisted(long enterprise) {
        return InformationElement.builder(enterprise, UNLISTED_ID, "unlistedMessageCount", DataType.UNSIGNED32)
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
    protected @Nullable Template directionFields(Flow flow) {
        return listing.isEmpty(flow) ? null : fields;
    }

    @Override
    protected void writeDirection(Flow flow, RecordWriter out) {
        listing.write(flow, out);
    }
}
