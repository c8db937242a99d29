package io.weir.metering;

import org.jspecify.annotations.Nullable;

/**
 * A parsed IP packet, as an extension sees it. It is borrowed: valid only on the thread and during the call that
 * received it. Only Weir implements this interface.
 */
public interface Packet extends FlowKey {
    /** Stands for a MAC address that the link header does not have. */
    long NO_MAC = -1;

    /** The time of observation, in nanoseconds since 1970. */
    long timeNanos();

    /** The length of the IP packet with its header, however much of it was captured. */
    int length();

    /** The twelve TCP control bits, or 0. */
    int tcpControlBits();

    int classOfService();

    /** The interface on which it was observed, or 0. */
    int interfaceIndex();

    Direction direction();

    /** Whether it is a fragment, first or later. */
    boolean isFragment();

    /** Whether it is a fragment without the transport header. Its ports, if any, are those of the first fragment. */
    boolean isLaterFragment();

    /** The number of MPLS label stack entries, of which the top 64 are kept. */
    int mplsDepth();

    /** The 32 bits of a label stack entry, counted from the top. */
    int mplsEntry(int index);

    /** The number of copies in which the packet was forwarded, as the source stated or the meter matched them. */
    int egressCount();

    int egressInterface(int index);

    /** The IP length of a copy, which is less than the packet's if the device has cut it into fragments. */
    default int egressLength(int index) {
        return length();
    }

    /** How long after the packet's arrival a copy left, or {@link Frame#UNKNOWN_TRANSIT}. */
    default long transitNanos(int index) {
        return Frame.UNKNOWN_TRANSIT;
    }

    /** Why the device dropped the packet, or null unless the source has {@linkplain Frame#dropped said so}. */
    default @Nullable DropReason dropReason() {
        return null;
    }

    /** The addresses and ports with which the packet left, or null unless the meter has seen NAT change them. */
    default @Nullable FlowKey translated() {
        return null;
    }

    /** Whether it passed every selector. */
    boolean isSelected();

    /** How many selectors it passed. */
    int selectorsPassed();

    /** The packet that this one was taken out of, or null. It shares the {@link #octets}. */
    @Nullable
    Packet outer();

    /** The ID under which this packet was taken out of its {@link #outer}, or 0. */
    long tunnelId();

    /**
     * The frame from its first octet up to {@link #end}. Do not change it.
     *
     * @throws IllegalStateException unless an extension {@linkplain ExtensionSetup#readsPayload asked for it}
     */
    byte[] octets();

    /** The {@link LinkType} of the header with which the {@link #octets} start. */
    default int linkType() {
        return LinkType.ETHERNET;
    }

    /**
     * The 48 bits of the source address in the innermost Ethernet, 802.11 or Linux cooked header, or {@link #NO_MAC}.
     *
     * @throws IllegalStateException as {@link #octets} does
     */
    default long sourceMac() {
        return NO_MAC;
    }

    /** The same for the destination, which a Linux cooked header does not have. */
    default long destinationMac() {
        return NO_MAC;
    }

    /** Where the IP header starts. Its fixed part always lies before the {@link #end}. */
    int ipOffset();

    /** Where the options or extension headers end. It may lie beyond the {@link #end}. */
    int transportOffset();

    /** Where the TCP or UDP header ends; for all else, the {@link #transportOffset}. It may lie beyond the end. */
    int payloadOffset();

    /** Where the readable octets end: with the capture, the IP packet, or the most that any extension asked for. */
    int end();
}
