package io.weir.metering.internal.parse;

/**
 * The words of a packet in {@link PacketRows}, which are all that counting needs. They lie in columns of one array: the
 * time of a row is {@code words[row + TIME]}. A loop over a batch thus needs one array and one index.
 *
 * <p>A key has three words. That is all of it for IPv4 outside tunnels. Any other key is {@linkplain Key#WIDE wide}:
 * its three words hold a 32-bit hash in place of each address, and its real addresses lie in five words elsewhere. So
 * one loop hashes and compares every kind of key, and only wide ones need a second look.
 */
public final class Row {
    /** Enough rows to pay for waking a thread. */
    public static final int CAPACITY = 1 << 12;

    /** A cache line longer than it need be, so that the words of a row do not compete for one set of the cache. */
    private static final int COLUMN = CAPACITY + 8;

    /** See {@link Key}. */
    public static final int KIND = 0;

    /** The source address above the destination address, or the stand-ins of a wide key. */
    public static final int ADDRESSES = COLUMN;

    /** See {@link Key}. */
    public static final int PLACE = 2 * COLUMN;

    public static final int TIME = 3 * COLUMN;
    public static final int CLOCK = 4 * COLUMN;

    /** From the top: length 32, unused 2, six flags, class of service 8, TCP control bits 16. */
    public static final int TRAITS = 5 * COLUMN;

    /** Where the further words of a wide key start, if it is one, above TCP's sequence number. */
    static final int EXTRAS = 6 * COLUMN;

    /** The one or two label stack entries of a {@link #LABELLED} packet that does not travel whole, top first. */
    static final int LABELS = 7 * COLUMN;

    static final int ALL_COLUMNS = 8 * COLUMN;

    public static final int CLASS_OF_SERVICE_SHIFT = 16;

    /** The trait of a packet that a selector rejected, and that only an extension wants to see. */
    public static final long UNSELECTED = 1L << 24;

    /** The trait of a packet whose {@link ParsedPacket} travels with it. */
    static final long WHOLE = 1L << 25;

    /** The trait of a device's counters. They travel whole, and the row counts as one packet of no length. */
    public static final long COUNTED = 1L << 26;

    /** The trait of a packet that an extension may want to see, even if it is not the first of its record. */
    public static final long WANTED = 1L << 27;

    /** The trait of a packet that does not travel whole, but whose headers are {@linkplain KeptHeaders kept}. */
    static final long KEPT = 1L << 28;

    /** The trait of a packet with MPLS labels. */
    public static final long LABELLED = 1L << 29;

    /** The bit in the kind of a row without a packet, which a frame that is not IP leaves. No flow has it. */
    static final long GAP = Long.MIN_VALUE;

    // The further words of a wide key, which lie side by side.
    public static final int SOURCE_HIGH = 0;
    public static final int SOURCE_LOW = 1;
    public static final int DESTINATION_HIGH = 2;
    public static final int DESTINATION_LOW = 3;
    public static final int TUNNEL = 4;
    public static final int WIDE_WORDS = 5;

    private Row() {}

    static long traits(int length, int classOfService, int tcpControlBits) {
        return (long) length << Integer.SIZE | classOfService << CLASS_OF_SERVICE_SHIFT | tcpControlBits;
    }

    public static int length(long traits) {
        return (int) (traits >>> Integer.SIZE);
    }

    static int labelDepth(long labels) {
        return (labelEntry(labels, 0) & EtherTypes.BOTTOM_OF_STACK) != 0 ? 1 : 2;
    }

    static int labelEntry(long labels, int index) {
        return (int) (index == 0 ? labels >>> Integer.SIZE : labels);
    }
}
