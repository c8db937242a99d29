package io.weir.metering;

/** Packets that an extension can ask to {@linkplain FlowExtension#sees see}. */
public enum PacketKind {
    ALL,

    /** The first packet in each direction of each record. */
    FIRST,

    /** Those whose protocol is TCP, later fragments included. */
    TCP,

    /** Those whose protocol is UDP, later fragments included. */
    UDP,

    /** Those of over 1,500 octets: jumbo frames, or packets that a NIC has merged. */
    LARGE,

    /** Those that are known to have come in, left, or been forwarded or dropped. A pcap file of Ethernet has none. */
    DIRECTED
}
