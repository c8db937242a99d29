package io.weir.metering.internal.extension.tunnels;

import io.weir.api.DataType;
import io.weir.api.ElementSemantics;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.metering.Packet;
import io.weir.metering.internal.extension.Enterprise;

/** A kind of outer layer. Every ID is listed as a tunnelId, and again under IANA's element if its kind has one. */
enum TunnelKind {
    IP_IN_IP("IPIP"),
    SRV6("SRv6"),
    SRV6_WITH_SEGMENTS("SRv6", Iana.SRH_SEGMENT_IPV6_BASIC_LIST),
    GRE("GRE"),
    KEYED_GRE("GRE", tunnelId(), Iana.GRE_KEY),
    PPTP("PPTP", tunnelId()),
    ERSPAN_I("ERSPAN"),
    ERSPAN("ERSPAN", tunnelId()),
    VXLAN("VXLAN", tunnelId(), Iana.LAYER2_SEGMENT_ID),
    VXLAN_GPE("VXLAN-GPE", tunnelId()),
    GENEVE("Geneve", tunnelId()),
    GTP_U("GTP-U", tunnelId(), Iana.GTPU_T_EID),
    TZSP("TZSP"),
    L2TP("L2TP", tunnelId()),
    L2TP_V3("L2TPv3", tunnelId()),
    CAPWAP("CAPWAP"),
    MPLS_IN_UDP("MPLS-in-UDP"),
    TEREDO("Teredo"),
    PIM_REGISTER("PIM"),
    AH("AH", tunnelId()),

    /** A layer that another decapsulator entered. */
    OTHER("other", tunnelId()),

    /** The same, with an ID too long for the element. */
    OTHER_WITHOUT_ID("other");

    private static final TunnelKind[] ALL = values();
    private static final int KIND_SHIFT = 59;
    private static final long VXLAN_SEGMENT = 1L << 56;
    private static final long GOLDEN_RATIO = 0x9e37_79b9_7f4a_7c15L;

    private final String technology;
    private final int idCount;

    @SuppressWarnings("ImmutableEnumChecker") // Templates are immutable.
    private final Template overIpv4;

    @SuppressWarnings("ImmutableEnumChecker")
    private final Template overIpv6;

    TunnelKind(String technology, InformationElement... ids) {
        this.technology = technology;
        idCount = ids.length;
        overIpv4 = template(Iana.SOURCE_IPV4_ADDRESS, Iana.DESTINATION_IPV4_ADDRESS, ids);
        overIpv6 = template(Iana.SOURCE_IPV6_ADDRESS, Iana.DESTINATION_IPV6_ADDRESS, ids);
    }

    static InformationElement tunnelId() {
        return InformationElement.builder(Enterprise.NTOP, 106, "tunnelId", DataType.UNSIGNED32)
                .semantics(ElementSemantics.IDENTIFIER)
                .build();
    }

    private static Template template(
            InformationElement source, InformationElement destination, InformationElement[] ids) {
        Template.Builder fields = Template.builder()
                .name("tunnel")
                .field(Iana.TUNNEL_TECHNOLOGY)
                .field(source)
                .field(destination);
        for (InformationElement id : ids) {
            fields.field(id);
        }
        return fields.build();
    }

    /**
     * What keeps this tunnel's flows apart from others': 5 bits of kind, 27 of a hash of the endpoints, 32 of ID. A
     * virtual network is the same between any endpoints; every other ID, or the lack of one, holds only between two.
     */
    @SuppressWarnings("EnumOrdinal") // The number never leaves the process.
    long key(Packet outer, long id) {
        // A sum, so that both directions of a biflow agree.
        long endpoints = this == VXLAN || this == VXLAN_GPE || this == GENEVE
                ? GOLDEN_RATIO
                : mix(mix(outer.sourceHigh()) + outer.sourceLow())
                        + mix(mix(outer.destinationHigh()) + outer.destinationLow());
        return ((ordinal() + 1L) << KIND_SHIFT) | ((endpoints >>> 37) << 32) | id;
    }

    private static long mix(long value) {
        long product = value * GOLDEN_RATIO;
        return (product ^ (product >>> 32)) * GOLDEN_RATIO;
    }

    /** The kind that made a key. Another decapsulator's IDs can be any number, but lack the hash that goes with it. */
    static TunnelKind of(Packet outer, long key) {
        int number = (int) (key >>> KIND_SHIFT) - 1;
        if (number >= 0 && number < ALL.length && ALL[number].key(outer, key & 0xffff_ffffL) == key) {
            return ALL[number];
        }
        return key >>> Integer.SIZE == 0 ? OTHER : OTHER_WITHOUT_ID;
    }

    @SuppressWarnings("EnumOrdinal")
    int number() {
        return ordinal();
    }

    static TunnelKind numbered(int number) {
        return ALL[number];
    }

    /** Begins a layer's block. Its addresses follow, and then {@link #writeId}. */
    void beginBlock(boolean ipv6, RecordWriter out) {
        out.beginBlock(ipv6 ? overIpv6 : overIpv4).string(technology);
    }

    /** For any kind but {@link #SRV6_WITH_SEGMENTS}. */
    void writeId(long key, RecordWriter out) {
        long id = Integer.toUnsignedLong((int) key);
        if (idCount > 0) {
            out.unsigned(id);
        }
        if (idCount > 1) {
            out.unsigned(this == VXLAN ? VXLAN_SEGMENT | id : id);
        }
    }
}
