package io.weir.metering.internal.extension;

import io.weir.metering.Packet;
import java.util.concurrent.atomic.AtomicBoolean;

/** Warns, once in a process, of packets that were merged or not yet segmented, and so never were on a wire. */
public final class Offload {
    private static final int TCP = 6;

    /** Ethernet's MTU, with room for the tunnel headers for which it is often raised. */
    private static final int LONGEST_PLAIN = 1600;

    private static final int LONGEST_JUMBO = 9216;
    private static final AtomicBoolean WARNED = new AtomicBoolean();

    private Offload() {}

    /** The MTU is not known. TCP, which is what NICs merge by default, is suspect even where jumbo frames would fit. */
    public static void check(Packet packet) {
        int length = packet.length();
        if (length > LONGEST_PLAIN && !WARNED.get() && (length > LONGEST_JUMBO || packet.protocol() == TCP)) {
            warn(length, packet.interfaceIndex());
        }
    }

    private static void warn(int length, int interfaceIndex) {
        if (WARNED.compareAndSet(false, true)) {
            System.getLogger(Offload.class.getName())
                    .log(
                            System.Logger.Level.WARNING,
                            "a packet of " + length + " octets"
                                    + (interfaceIndex == 0 ? "" : " on interface " + interfaceIndex)
                                    + " looks merged by the NIC (GRO, LRO or TSO), so its copies and digests will not"
                                    + " match. Unless the MTU is that large, run: ethtool -K IFACE gro off lro off"
                                    + " tso off gso off");
        }
    }
}
