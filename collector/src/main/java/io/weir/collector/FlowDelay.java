package io.weir.collector;

import io.weir.paths.PathFlow;
import java.net.InetAddress;
import org.jspecify.annotations.Nullable;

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
 * @param translated its key at the receiving point if NAT changed it, or else null
 */
public record FlowDelay(
        InetAddress source,
        InetAddress destination,
        int protocol,
        int sourcePort,
        int destinationPort,
        int icmpTypeCode,
        boolean forward,
        DelaySummary summary,
        @Nullable PathFlow translated) {
    /** A flow that has the same key at both points. */
    public FlowDelay(
            InetAddress source,
            InetAddress destination,
            int protocol,
            int sourcePort,
            int destinationPort,
            int icmpTypeCode,
            boolean forward,
            DelaySummary summary) {
        this(source, destination, protocol, sourcePort, destinationPort, icmpTypeCode, forward, summary, null);
    }

    /** Its key at the sending point. */
    public PathFlow key() {
        return new PathFlow(source, destination, protocol, sourcePort, destinationPort, icmpTypeCode);
    }
}
