package io.weir.metering;

/** Finds the packet inside a tunnel, so that it is metered in the outer one's place. One thread calls it. */
@FunctionalInterface
public interface Decapsulator {
    /** Looks at a packet, and {@linkplain Tunnel#enter enters} as many tunnels as it finds. */
    void decapsulate(Packet packet, Tunnel tunnel);

    /** The way into a packet's payload. Only Weir implements this interface. */
    interface Tunnel {
        /** The EtherType that says that a whole Ethernet frame follows. */
        int ETHERNET = 0x6558;

        /** The most tunnels that one packet can be taken out of. */
        int MAX_DEPTH = 8;

        /**
         * Makes the packet stand for the one inside it, with the former as its {@link Packet#outer}. Ask for
         * its octets again afterwards. Inside a first fragment, its length is only what that fragment carries.
         *
         * @param offset where the tunnel's payload starts in {@link Packet#octets}
         * @param etherType what starts there: IPv4, IPv6, MPLS, PPP or {@link #ETHERNET}
         * @param tunnelId becomes part of the flow key
         * @return false, with the packet unchanged, if no IP packet lies there or the depth is used up
         */
        boolean enter(int offset, int etherType, long tunnelId);
    }
}
