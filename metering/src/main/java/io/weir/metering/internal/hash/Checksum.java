package io.weir.metering.internal.hash;

import io.weir.metering.Packet;
import io.weir.metering.internal.parse.Key;

/** The transport checksum, which offload leaves unfinished at one point and finished at the next. */
public final class Checksum {
    private static final int DCCP = 33;
    private static final int SCTP = 132;
    private static final int UDP_LITE = 136;

    private Checksum() {}

    /**
     * Zeroes the checksum in a copy of some of a packet's octets, as far as it lies there.
     *
     * @param from where in the packet the copied octets start
     * @param to where in the copy they start
     */
    public static void erase(Packet packet, int from, byte[] copy, int to, int length) {
        int protocol = packet.protocol();
        int offset = switch (protocol) {
            case Key.TCP -> 16;
            case Key.UDP, UDP_LITE, DCCP -> 6;
            case Key.ICMP, Key.ICMPV6 -> 2;
            case SCTP -> 8;
            default -> -1;
        };
        if (offset >= 0 && !packet.isLaterFragment()) {
            int at = packet.transportOffset() + offset - from;
            erase(at, copy, to, length);
            if (protocol == SCTP) {
                erase(at + 2, copy, to, length);
            }
        }
    }

    private static void erase(int at, byte[] copy, int to, int length) {
        if (at >= 0 && at < length) {
            copy[to + at] = 0;
        }
        if (at >= -1 && at + 1 < length) {
            copy[to + at + 1] = 0;
        }
    }
}
