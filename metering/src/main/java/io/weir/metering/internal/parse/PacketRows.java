package io.weir.metering.internal.parse;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Packets in the order of their frames, each a {@link Row} of words. Little crosses to another core this way: only a
 * packet that an extension will see brings more. One thread has them at a time.
 */
public final class PacketRows {
    public final long[] words;

    /** The further words of each wide key, at the place of its row. */
    public final long[] wideKeys;

    /** The sequence number of each TCP segment. It lies apart, as only the first of a flow and a SYN need it. */
    public final int[] sequenceNumbers;

    /** What extensions see of the packets that do not travel whole; null if there are no extensions. */
    final @Nullable KeptHeaders headers;

    /** The whole packets lie side by side, so that a few among many need only a few objects. */
    private final @Nullable ParsedPacket[] whole;

    private final int[] placeInWhole;
    private int wholeCount;
    private int count;

    /** @param payload what extensions read, or null if there are none but the MPLS stack */
    public PacketRows(int capacity, @Nullable KeptPayload payload) {
        words = new long[capacity * Row.WORDS];
        wideKeys = new long[capacity * Row.WIDE_WORDS];
        sequenceNumbers = new int[capacity];
        whole = new ParsedPacket[capacity];
        placeInWhole = new int[capacity];
        headers = payload == null ? null : new KeptHeaders(capacity, payload);
    }

    public int count() {
        return count;
    }

    public boolean hasRoomFor(int packets) {
        return packets <= whole.length - count && (headers == null || !headers.isFull());
    }

    /** Adds rows that are the caller's to fill, and returns the first. */
    public int extend(int packets) {
        count += packets;
        return count - packets;
    }

    /** Gives back the rows from one on, none of which has been {@linkplain #set set}. */
    public void truncate(int row) {
        count = row;
    }

    /** Fills a row from the general parser's packet, and returns a packet that the caller may fill next. */
    public ParsedPacket set(int row, ParsedPacket packet) {
        int at = row * Row.WORDS;
        words[at + Row.KIND] = packet.kind;
        words[at + Row.ADDRESSES] = packet.sourceLow << Integer.SIZE | packet.destinationLow;
        words[at + Row.PLACE] = packet.place;
        words[at + Row.TIME] = packet.timeNanos;
        words[at + Row.CLOCK] = packet.clock;
        words[at + Row.TRAITS] = Row.traits(packet.length, packet.classOfService(), packet.tcpControlBits);
        sequenceNumbers[row] = packet.sequenceNumber;
        if (packet.isIpv6() || packet.tunnel != 0) {
            widen(
                    row,
                    packet.sourceHigh,
                    packet.sourceLow,
                    packet.destinationHigh,
                    packet.destinationLow,
                    packet.tunnel);
        }
        if (packet.countedPackets != 0) {
            // The control bits of many packets together do not say who opened the connection.
            words[at + Row.TRAITS] = Row.traits(0, packet.classOfService(), 0) | Row.COUNTED;
            return attach(row, packet);
        }
        return headers != null || packet.mplsDepth > 0 ? attach(row, packet) : packet;
    }

    /** Gives a row whose kind is set a wide key. */
    void widen(int row, long sourceHigh, long sourceLow, long destinationHigh, long destinationLow, long tunnel) {
        int wide = row * Row.WIDE_WORDS;
        wideKeys[wide + Row.SOURCE_HIGH] = sourceHigh;
        wideKeys[wide + Row.SOURCE_LOW] = sourceLow;
        wideKeys[wide + Row.DESTINATION_HIGH] = destinationHigh;
        wideKeys[wide + Row.DESTINATION_LOW] = destinationLow;
        wideKeys[wide + Row.TUNNEL] = tunnel;
        int at = row * Row.WORDS;
        words[at + Row.KIND] |= Key.WIDE;
        words[at + Row.ADDRESSES] = KeyHash.standIns(sourceHigh, sourceLow, destinationHigh, destinationLow, tunnel);
    }

    private ParsedPacket attach(int row, ParsedPacket packet) {
        words[row * Row.WORDS + Row.TRAITS] |= packet.selected ? Row.WHOLE : Row.WHOLE | Row.UNSELECTED;
        placeInWhole[row] = wholeCount;
        ParsedPacket free = whole[wholeCount];
        whole[wholeCount++] = packet;
        return free == null ? new ParsedPacket() : free;
    }

    /** Leaves a row without a packet. */
    public void setGap(int row) {
        words[row * Row.WORDS + Row.KIND] = Row.GAP;
        words[row * Row.WORDS + Row.TRAITS] = 0;
    }

    public boolean isGap(int row) {
        return words[row * Row.WORDS + Row.KIND] == Row.GAP;
    }

    /** Takes over a packet of other rows, which serve the same extensions. */
    public void add(PacketRows from, int fromRow) {
        int row = count++;
        System.arraycopy(from.words, fromRow * Row.WORDS, words, row * Row.WORDS, Row.WORDS);
        sequenceNumbers[row] = from.sequenceNumbers[fromRow];
        if ((words[row * Row.WORDS + Row.KIND] & Key.WIDE) != 0) {
            System.arraycopy(from.wideKeys, fromRow * Row.WIDE_WORDS, wideKeys, row * Row.WIDE_WORDS, Row.WIDE_WORDS);
        }
        ParsedPacket packet = from.whole(fromRow);
        if (packet != null) {
            from.whole[from.placeInWhole[fromRow]] = attach(row, packet);
        } else if (headers != null) {
            headers.copy(Objects.requireNonNull(from.headers), fromRow, row);
        }
    }

    /** The packet that travels with a row, if one does. */
    public @Nullable ParsedPacket whole(int row) {
        return (words[row * Row.WORDS + Row.TRAITS] & Row.WHOLE) == 0 ? null : whole[placeInWhole[row]];
    }

    /**
     * A row's packet as extensions see it.
     *
     * @param spare filled in and returned unless the packet travels whole. Nothing else may ever fill it.
     */
    public ParsedPacket packet(int row, ParsedPacket spare) {
        ParsedPacket packet = whole(row);
        if (packet != null) {
            return packet;
        }
        int at = row * Row.WORDS;
        long traits = words[at + Row.TRAITS];
        spare.kind = words[at + Row.KIND] & ~Key.WIDE;
        spare.place = words[at + Row.PLACE];
        spare.timeNanos = words[at + Row.TIME];
        spare.clock = words[at + Row.CLOCK];
        spare.length = (int) (traits >>> Integer.SIZE);
        spare.classOfService = (byte) (traits >>> Row.CLASS_OF_SERVICE_SHIFT);
        spare.tcpControlBits = (char) traits;
        if (spare.isIpv6()) {
            int wide = row * Row.WIDE_WORDS;
            spare.sourceHigh = wideKeys[wide + Row.SOURCE_HIGH];
            spare.sourceLow = wideKeys[wide + Row.SOURCE_LOW];
            spare.destinationHigh = wideKeys[wide + Row.DESTINATION_HIGH];
            spare.destinationLow = wideKeys[wide + Row.DESTINATION_LOW];
        } else {
            spare.ipv4Addresses(words[at + Row.ADDRESSES]);
        }
        Objects.requireNonNull(headers).restore(row, spare);
        return spare;
    }

    public void clear() {
        count = 0;
        wholeCount = 0;
        if (headers != null) {
            headers.clear();
        }
    }
}
