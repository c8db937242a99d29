package io.weir.api.internal.query;

import io.weir.api.DataType;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.internal.RecordView;
import org.jspecify.annotations.Nullable;

/** The columns that mean the same for IPv4 and IPv6, and for every exporter. */
public enum CommonColumn {
    START("start", DataType.DATE_TIME_MILLISECONDS),
    END("end", DataType.DATE_TIME_MILLISECONDS),
    PROTOCOL("protocol", DataType.UNSIGNED8),
    SOURCE("source", DataType.IPV6_ADDRESS),
    SOURCE_PORT("sourcePort", DataType.UNSIGNED16),
    DESTINATION("destination", DataType.IPV6_ADDRESS),
    DESTINATION_PORT("destinationPort", DataType.UNSIGNED16),
    PACKETS("packets", DataType.UNSIGNED64),
    OCTETS("octets", DataType.UNSIGNED64),
    REVERSE_PACKETS("reversePackets", DataType.UNSIGNED64),
    REVERSE_OCTETS("reverseOctets", DataType.UNSIGNED64),
    INGRESS("ingress", DataType.UNSIGNED32),
    EGRESS("egress", DataType.UNSIGNED32),
    EGRESS_NAMES("egressNames", DataType.STRING),
    INGRESS_NAME("ingressName", DataType.STRING);

    final String label;
    final DataType type;

    CommonColumn(String label, DataType type) {
        this.label = label;
        this.type = type;
    }

    public QueryColumn column() {
        return new QueryColumn(label, this, null, QueryColumn.WHOLE, QueryColumn.WHOLE);
    }

    /** With {@code reverse}, a biflow's other direction is read as if it were a flow of its own. */
    CellSource bind(Places places, boolean reverse, ExporterFacts facts) {
        return switch (this) {
            case START -> TimeSource.start(places, facts);
            case END -> TimeSource.end(places, facts);
            case PROTOCOL -> orNothing(places.take(Iana.PROTOCOL_IDENTIFIER));
            case SOURCE -> AddressSource.of(places, !reverse);
            case DESTINATION -> AddressSource.of(places, reverse);
            case SOURCE_PORT -> port(places, !reverse);
            case DESTINATION_PORT -> port(places, reverse);
            case PACKETS -> orNothing(packets(places, reverse));
            case OCTETS -> orNothing(octets(places, reverse));
            case REVERSE_PACKETS -> orZero(packets(places, !reverse));
            case REVERSE_OCTETS -> orZero(octets(places, !reverse));
            case INGRESS -> orNothing(places.take(inDirection(Iana.INGRESS_INTERFACE, reverse)));
            case INGRESS_NAME -> InterfaceSource.ingressName(places, reverse, facts);
            case EGRESS -> InterfaceSource.egress(places, reverse, null);
            case EGRESS_NAMES -> InterfaceSource.egress(places, reverse, facts);
        };
    }

    private static CellSource port(Places places, boolean source) {
        Place port = source
                ? places.take(Iana.SOURCE_TRANSPORT_PORT, Iana.TCP_SOURCE_PORT, Iana.UDP_SOURCE_PORT)
                : places.take(Iana.DESTINATION_TRANSPORT_PORT, Iana.TCP_DESTINATION_PORT, Iana.UDP_DESTINATION_PORT);
        return port == null ? CellSource.NOTHING : IcmpSource.port(port, places);
    }

    static @Nullable Place packets(Places places, boolean reverse) {
        return places.take(
                inDirection(Iana.PACKET_DELTA_COUNT, reverse),
                reverse ? Iana.RESPONDER_PACKETS : Iana.INITIATOR_PACKETS,
                inDirection(Iana.PACKET_TOTAL_COUNT, reverse),
                inDirection(Iana.POST_PACKET_DELTA_COUNT, reverse));
    }

    static @Nullable Place octets(Places places, boolean reverse) {
        return places.take(
                inDirection(Iana.OCTET_DELTA_COUNT, reverse),
                reverse ? Iana.RESPONDER_OCTETS : Iana.INITIATOR_OCTETS,
                inDirection(Iana.OCTET_TOTAL_COUNT, reverse),
                inDirection(Iana.POST_OCTET_DELTA_COUNT, reverse));
    }

    static InformationElement inDirection(InformationElement element, boolean reverse) {
        return reverse ? element.reverse() : element;
    }

    private static CellSource orNothing(@Nullable Place place) {
        return place == null ? CellSource.NOTHING : place;
    }

    /** A biflow that was never answered may leave its reverse counters out. */
    private static CellSource orZero(@Nullable Place place) {
        return place != null ? place : (RecordView record, Cells into) -> into.add(DataType.UNSIGNED64, 0);
    }
}
