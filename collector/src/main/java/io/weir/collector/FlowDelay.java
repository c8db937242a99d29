package io.weir.collector;

import java.net.InetAddress;

/**
 * The delay and loss of one flow. Immutable.
 *
 * @param source the source address
 * @param destination the destination address
 * @param protocol the IP protocol number
 * @param sourcePort the source port, or 0
 * @param destinationPort the destination port, or 0
 * @param icmpTypeCode the ICMP type times 256 plus the code, or 0
 * @param forward whether it travels from the first point to the second
 * @param summary what became of its packets
 */
public record FlowDelay(
        InetAddress source,
        InetAddress destination,
        int protocol,
        int sourcePort,
        int destinationPort,
        int icmpTypeCode,
        boolean forward,
        DelaySummary summary) {}
