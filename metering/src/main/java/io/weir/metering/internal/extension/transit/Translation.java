package io.weir.metering.internal.extension.transit;

import io.weir.api.Iana;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.metering.ExtensionSetup;
import io.weir.metering.Flow;
import io.weir.metering.FlowKey;
import io.weir.metering.Series;

/** The addresses and ports with which a record's packets left, where NAT changed them. */
final class Translation {
    /** Which elements a translation has. */
    enum Form {
        NONE(false, false),
        IPV4(false, false),
        IPV4_WITH_PORTS(false, true),
        IPV6(true, false),
        IPV6_WITH_PORTS(true, true);

        private final boolean isIpv6;
        private final boolean hasPorts;

        Form(boolean isIpv6, boolean hasPorts) {
            this.isIpv6 = isIpv6;
            this.hasPorts = hasPorts;
        }

        void addTo(Template.Builder fields) {
            if (this != NONE) {
                fields.field(isIpv6 ? Iana.POST_NAT_SOURCE_IPV6_ADDRESS : Iana.POST_NAT_SOURCE_IPV4_ADDRESS)
                        .field(
                                isIpv6
                                        ? Iana.POST_NAT_DESTINATION_IPV6_ADDRESS
                                        : Iana.POST_NAT_DESTINATION_IPV4_ADDRESS);
            }
            if (hasPorts) {
                fields.field(Iana.POST_NAPT_SOURCE_TRANSPORT_PORT).field(Iana.POST_NAPT_DESTINATION_TRANSPORT_PORT);
            }
        }
    }

    // Offsets in the series, which is empty unless the device translated.
    private static final int SOURCE_HIGH = 0;
    private static final int SOURCE_LOW = 8;
    private static final int DESTINATION_HIGH = 16;
    private static final int DESTINATION_LOW = 24;
    private static final int SOURCE_PORT = 32;
    private static final int DESTINATION_PORT = 36;

    private final Series key;

    Translation(ExtensionSetup setup) {
        key = setup.series();
    }

    void note(Flow flow, FlowKey translated) {
        if (key.length(flow) == 0) {
            key.appendLong(flow, translated.sourceHigh());
            key.appendLong(flow, translated.sourceLow());
            key.appendLong(flow, translated.destinationHigh());
            key.appendLong(flow, translated.destinationLow());
            key.appendInt(flow, translated.sourcePort());
            key.appendInt(flow, translated.destinationPort());
        }
    }

    /** Whether a packet was translated in another way than those before it. */
    boolean differs(Flow flow, FlowKey translated) {
        return key.length(flow) != 0
                && (key.getLong(flow, SOURCE_HIGH) != translated.sourceHigh()
                        || key.getLong(flow, SOURCE_LOW) != translated.sourceLow()
                        || key.getLong(flow, DESTINATION_HIGH) != translated.destinationHigh()
                        || key.getLong(flow, DESTINATION_LOW) != translated.destinationLow()
                        || key.getInt(flow, SOURCE_PORT) != translated.sourcePort()
                        || key.getInt(flow, DESTINATION_PORT) != translated.destinationPort());
    }

    Form formOf(Flow flow) {
        if (key.length(flow) == 0) {
            return Form.NONE;
        }
        boolean hasPorts = flow.sourcePort() != 0 || flow.destinationPort() != 0;
        if (flow.isIpv6()) {
            return hasPorts ? Form.IPV6_WITH_PORTS : Form.IPV6;
        }
        return hasPorts ? Form.IPV4_WITH_PORTS : Form.IPV4;
    }

    void write(Flow flow, RecordWriter out) {
        Form form = formOf(flow);
        if (form.isIpv6) {
            out.ipv6(key.getLong(flow, SOURCE_HIGH), key.getLong(flow, SOURCE_LOW));
            out.ipv6(key.getLong(flow, DESTINATION_HIGH), key.getLong(flow, DESTINATION_LOW));
        } else if (form != Form.NONE) {
            out.ipv4((int) key.getLong(flow, SOURCE_LOW)).ipv4((int) key.getLong(flow, DESTINATION_LOW));
        }
        if (form.hasPorts) {
            out.unsigned(key.getInt(flow, SOURCE_PORT)).unsigned(key.getInt(flow, DESTINATION_PORT));
        }
    }
}
