package io.weir.stages.internal.routes;

import io.weir.api.DataRecord;
import io.weir.api.DataType;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.Template;
import io.weir.stages.internal.aggregate.Prefix;
import java.util.Objects;

/** The source or the destination of a template's flows, and the route that was last found for it. */
final class FlowEnd {
    private final InformationElement asNumber;
    private final Prefix ipv4;
    private final Prefix ipv6;
    private final int ipv4Field;
    private final int ipv6Field;

    boolean isIpv6;

    /** {@link IntLists#EMPTY} if there is none. */
    int route;

    int prefixLength;

    private FlowEnd(Template template, InformationElement asNumber, InformationElement v4, InformationElement v6) {
        this.asNumber = asNumber;
        ipv4 = Objects.requireNonNull(Prefix.of(v4));
        ipv6 = Objects.requireNonNull(Prefix.of(v6));
        ipv4Field = field(template, v4, DataType.IPV4_ADDRESS);
        ipv6Field = field(template, v6, DataType.IPV6_ADDRESS);
    }

    static FlowEnd source(Template template) {
        return new FlowEnd(template, Iana.BGP_SOURCE_AS_NUMBER, Iana.SOURCE_IPV4_ADDRESS, Iana.SOURCE_IPV6_ADDRESS);
    }

    static FlowEnd destination(Template template) {
        return new FlowEnd(
                template, Iana.BGP_DESTINATION_AS_NUMBER, Iana.DESTINATION_IPV4_ADDRESS, Iana.DESTINATION_IPV6_ADDRESS);
    }

    /** A reader shows an address of impossible length as plain octets. */
    private static int field(Template template, InformationElement element, DataType type) {
        int field = template.indexOf(element);
        return field >= 0 && template.fields().get(field).element().type() == type ? field : -1;
    }

    boolean isPresent() {
        return ipv4Field >= 0 || ipv6Field >= 0;
    }

    InformationElement asNumber() {
        return asNumber;
    }

    /** The prefix elements of the last address's family. */
    Prefix prefix() {
        return isIpv6 ? ipv6 : ipv4;
    }

    void lookUp(DataRecord record, RouteTable table) {
        route = IntLists.EMPTY;
        if (!isPresent()) {
            return;
        }
        long high = ipv6Field < 0 ? 0 : record.ipv6High(ipv6Field);
        long low = ipv6Field < 0 ? 0 : record.ipv6Low(ipv6Field);
        // Some exporters have both families in one template, with zeros in the other.
        isIpv6 = ipv4Field < 0 || (high | low) != 0;
        PrefixIndex index = isIpv6 ? table.ipv6 : table.ipv4;
        int prefix = index.find(isIpv6 ? high : (long) record.ipv4(ipv4Field) << Integer.SIZE, low);
        if (prefix != PrefixIndex.NONE) {
            route = index.route(prefix);
            prefixLength = index.length(prefix);
        }
    }

    /** One of the {@link Route}'s values, or 0 without a route. */
    int value(IntLists lists, int position) {
        return route == IntLists.EMPTY ? 0 : lists.get(route, position);
    }
}
