package io.weir.stages.internal.anonymize;

import io.weir.api.DataType;
import io.weir.api.ElementRegistry;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.internal.CommunityId;
import java.util.Set;

/** What must be done to a field so that it gives no address away. */
enum Treatment {
    NONE,
    IPV4,
    /** One IPv6 address, or several back to back. */
    IPV6,
    MAC,
    /** A hash of the addresses, which is made anew from their pseudonyms. */
    COMMUNITY_ID,
    /** Octets with addresses at places that are not known, which become zeros. */
    ERASE,
    LIST;

    private static final Set<InformationElement> PACKET_SECTIONS = Set.of(
            Iana.LAYER2PACKET_SECTION_DATA,
            Iana.IP_HEADER_PACKET_SECTION,
            Iana.IP_PAYLOAD_PACKET_SECTION,
            Iana.DATA_LINK_FRAME_SECTION,
            Iana.MPLS_PAYLOAD_PACKET_SECTION,
            Iana.SRH_IPV6_SECTION,
            Iana.ICMP_HEADER_PACKET_SECTION);

    static Treatment of(InformationElement element) {
        if (element.type().isList()) {
            return LIST;
        }
        if (isAddress(element)) {
            return element.type() == DataType.IPV4_ADDRESS
                    ? IPV4
                    : element.type() == DataType.IPV6_ADDRESS ? IPV6 : MAC;
        }
        if (element.name().equalsIgnoreCase(CommunityId.NAME)
                && (element.type() == DataType.STRING || element.type() == DataType.OCTET_ARRAY)) {
            return COMMUNITY_ID;
        }
        boolean iana = element.enterprise() == 0 || element.enterprise() == InformationElement.REVERSE_ENTERPRISE;
        InformationElement forward = iana ? ElementRegistry.iana().find(0, element.id()) : null;
        if (forward == null) {
            return NONE;
        }
        if (forward.equals(Iana.SRH_SEGMENT_IPV6_LIST_SECTION)) {
            return IPV6;
        }
        // A reader shows an address or a list that came with an impossible length as plain octets.
        return PACKET_SECTIONS.contains(forward)
                        || isAddress(forward)
                        || forward.type().isList()
                ? ERASE
                : NONE;
    }

    private static boolean isAddress(InformationElement element) {
        return element.type() == DataType.IPV4_ADDRESS
                || element.type() == DataType.IPV6_ADDRESS
                || element.type() == DataType.MAC_ADDRESS;
    }
}
