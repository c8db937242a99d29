package io.weir.paths;

import java.net.InetAddress;

/**
 * A flow, by the part of its key that forwarding leaves alone. Immutable.
 *
 * @param source the source address
 * @param destination the destination address
 * @param protocol the IP protocol number
 * @param sourcePort the source port, or 0
 * @param destinationPort the destination port, or 0
 * @param icmpTypeCode the ICMP type times 256 plus the code, or 0
 */
public record PathFlow(
        InetAddress source,
        InetAddress destination,
        int protocol,
        int sourcePort,
        int destinationPort,
        int icmpTypeCode) {}
