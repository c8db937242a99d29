package com.example.plugin;

import io.weir.api.DataType;
import io.weir.api.InformationElement;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.metering.DirectionalExtension;
import io.weir.metering.ExtensionOption;
import io.weir.metering.ExtensionProvider;
import io.weir.metering.ExtensionSettings;
import io.weir.metering.ExtensionSetup;
import io.weir.metering.Flow;
import io.weir.metering.FlowExtension;
import io.weir.metering.Packet;
import io.weir.metering.StateField;
import java.util.List;

/** Counts how often a sender's TTL changes, as it does when the path changes or someone injects packets. */
public final class TtlChanges extends DirectionalExtension {
    /** Use your own enterprise number. Under this one, the IDs below 1000 are Weir's. */
    public static final InformationElement COUNT = InformationElement.builder(
                    InformationElement.EXAMPLE_ENTERPRISE, 1010, "ttlChangeCount", DataType.UNSIGNED32)
            .build();

    private static final Template FIELDS = Template.builder().field(COUNT).build();

    private final int tolerance;
    private final StateField seen;
    private final StateField lastTtl;
    private final StateField changes;

    public TtlChanges(ExtensionSetup setup, int tolerance) {
        this.tolerance = tolerance;
        setup.readsPayload(0); // The headers are enough.
        seen = setup.lastingField("seen", 1);
        lastTtl = setup.lastingField("lastTtl", 8);
        changes = setup.field("changes", 32);
    }

    @Override
    public void update(Flow flow, Packet packet) {
        int ttl = packet.octets()[packet.ipOffset() + (packet.isIpv6() ? 7 : 8)] & 0xff;
        if (seen.get(flow) == 1 && Math.abs(ttl - lastTtl.get(flow)) > tolerance) {
            changes.add(flow, 1);
        }
        seen.set(flow, 1);
        lastTtl.set(flow, ttl);
    }

    @Override
    protected Template directionFields(Flow flow) {
        return FIELDS;
    }

    @Override
    protected void writeDirection(Flow flow, RecordWriter out) {
        out.unsigned(changes.get(flow));
    }

    /** Makes it a choice of {@code --with}. */
    public static final class Provider implements ExtensionProvider {
        private static final ExtensionOption TOLERANCE =
                ExtensionOption.of("ttl-tolerance", "HOPS", "Ignore changes of up to so many hops. Default: 0.");

        @Override
        public String name() {
            return "ttl";
        }

        @Override
        public String help() {
            return "How often the TTL changed.";
        }

        @Override
        public List<ExtensionOption> options() {
            return List.of(TOLERANCE);
        }

        @Override
        public List<InformationElement> elements(long enterprise) {
            return List.of(COUNT, twinOf(COUNT));
        }

        @Override
        public FlowExtension.Factory configure(ExtensionSettings settings) {
            int tolerance = settings.value(TOLERANCE, Integer::parseUnsignedInt, 0);
            return setup -> new TtlChanges(setup, tolerance);
        }
    }
}
