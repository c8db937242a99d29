package io.weir.metering;

/** What a {@link Packet} has in common with its {@link Flow}, and is borrowed like them. Only Weir implements it. */
public interface FlowKey {
    boolean isIpv6();

    /** The first 64 bits of an IPv6 source address; 0 for IPv4. */
    long sourceHigh();

    /** The last 64 bits of an IPv6 source address, or the 32 of an IPv4 one. */
    long sourceLow();

    long destinationHigh();

    long destinationLow();

    /** The protocol, for IPv6 the one after the extension headers. */
    int protocol();

    /** The port of TCP, UDP, UDP-Lite, SCTP or DCCP; otherwise 0. */
    int sourcePort();

    int destinationPort();

    /** Type * 256 + code for ICMP and ICMPv6; otherwise -1. */
    int icmpTypeCode();

    /** The outer VLAN, or 0. */
    int vlanId();
}
