package io.weir.metering;

/** A part of the flow key that a meter can {@linkplain FlowMeter.Builder#ignore leave out}. */
public enum KeyPart {
    /** All VLAN tags. Records then have a {@code vlanId} of 0. */
    VLAN,
    /** The bottom MPLS label. Records still list the labels of their first labelled packet. */
    MPLS,
    /** The interface. Records still name that of their first packet. */
    INTERFACE
}
