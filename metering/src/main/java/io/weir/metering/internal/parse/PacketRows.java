package io.weir.metering.internal.parse;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Packets in the order of their frames, each a {@link Row} of words. Little crosses to another core this way: only a
 * packet that an extension will see brings more. One thread has them at a time.
 */
public final class PacketRows {
    public final long[] words = new long[Row.ALL_COLUMNS];

    /** What extensions see of the packets that do not travel whole; null if there are no extensions. */
    final @Nullable KeptHeaders headers;

    /** The whole packets lie side by side, so that a few among many need only a few objects. */
    private final @Nullable ParsedPacket[] whole;

    private final int[] placeInWhole;

    /** Side by side too. It grows as needed, as a row that is filled again leaves its former key behind. */
    private long[] wideKeys = new long[64 * Row.WIDE_WORDS];

    private int wideEnd;
    private int wholeCount;
    private int count;

    /**
     * @param capacity up to {@link Row#CAPACITY}
     * @param mostWhole how many of those may travel whole
     * @param interest null if there are no extensions but the MPLS stack
     */
    public PacketRows(int capacity, int mostWhole, @Nullable Interest interest) {
        whole = new ParsedPacket[mostWhole];
        placeInWhole = new int[capacity];
        headers = interest == null ? null : new KeptHeaders(interest);
    }

    public int count() {
        return count;
    }

    public boolean hasRoomFor(int packets) {
        return packets <= placeInWhole.length - count
                && packets <= whole.length - wholeCount
                && wideEnd <= placeInWhole.length * Row.WIDE_WORDS
                && (headers == null || !headers.isFull());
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
        words[row + Row.KIND] = packet.kind;
        words[row + Row.ADDRESSES] = packet.sourceLow << Integer.SIZE | packet.destinationLow;
        words[row + Row.PLACE] = packet.place;
        words[row + Row.TIME] = packet.timeNanos;
        words[row + Row.CLOCK] = packet.clock;
        words[row + Row.TRAITS] = Row.traits(packet.length, packet.classOfService(), packet.tcpControlBits);
        words[row + Row.EXTRAS] = Integer.toUnsignedLong(packet.sequenceNumber);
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
            words[row + Row.TRAITS] = Row.traits(0, packet.classOfService(), 0) | Row.COUNTED;
            return attach(row, packet);
        }
        if (packet.mplsDepth > 0) {
            words[row + Row.TRAITS] |= Row.LABELLED;
            return attach(row, packet);
        }
        return headers != null ? attach(row, packet) : packet;
    }

    /** Gives a row whose other words are set a wide key. */
    void widen(int row, long sourceHigh, long sourceLow, long destinationHigh, long destinationLow, long tunnel) {
        int at = reserveWideKey(row);
        wideKeys[at + Row.SOURCE_HIGH] = sourceHigh;
        wideKeys[at + Row.SOURCE_LOW] = sourceLow;
        wideKeys[at + Row.DESTINATION_HIGH] = destinationHigh;
        wideKeys[at + Row.DESTINATION_LOW] = destinationLow;
        wideKeys[at + Row.TUNNEL] = tunnel;
        words[row + Row.KIND] |= Key.WIDE;
        words[row + Row.ADDRESSES] = KeyHash.standIns(sourceHigh, sourceLow, destinationHigh, destinationLow, tunnel);
    }

    private int reserveWideKey(int row) {
        if (wideEnd == wideKeys.length) {
            wideKeys = Arrays.copyOf(wideKeys, 2 * wideEnd);
        }
        words[row + Row.EXTRAS] = (long) wideEnd << Integer.SIZE | Integer.toUnsignedLong(sequenceNumber(row));
        wideEnd += Row.WIDE_WORDS;
        return wideEnd - Row.WIDE_WORDS;
    }

    /** The further words of the wide keys. */
    public long[] wideKeys() {
        return wideKeys;
    }

    /** Where those of a row start. */
    public int wideKeyAt(int row) {
        return (int) (words[row + Row.EXTRAS] >>> Integer.SIZE);
    }

    /** It means nothing unless the row has TCP control bits. */
    public int sequenceNumber(int row) {
        return (int) words[row + Row.EXTRAS];
    }

    /** The number of a row's frame, which is known only if there are extensions. */
    public long number(int row) {
        return Objects.requireNonNull(headers).numbers[row];
    }

    /** The word that a {@link Condenser} has made of a packet that does not travel whole. */
    public long condensed(int row) {
        return Objects.requireNonNull(headers).condensed[row];
    }

    private ParsedPacket attach(int row, ParsedPacket packet) {
        words[row + Row.TRAITS] |= packet.selected ? Row.WHOLE : Row.WHOLE | Row.UNSELECTED;
        if (headers != null) {
            words[row + Row.TRAITS] |= Row.WANTED;
            headers.numbers[row] = packet.number;
        }
        placeInWhole[row] = wholeCount;
        ParsedPacket free = whole[wholeCount];
        whole[wholeCount++] = packet;
        return free == null ? new ParsedPacket() : free;
    }

    public boolean isGap(int row) {
        return (words[row + Row.KIND] & Row.GAP) != 0;
    }

    /** Takes over a packet of other rows, which serve the same extensions. */
    public void add(PacketRows from, int fromRow) {
        int row = count++;
        for (int column = 0; column < Row.ALL_COLUMNS; column += Row.ADDRESSES) {
            words[row + column] = from.words[fromRow + column];
        }
        if ((words[row + Row.KIND] & Key.WIDE) != 0) {
            int at = reserveWideKey(row);
            System.arraycopy(from.wideKeys, from.wideKeyAt(fromRow), wideKeys, at, Row.WIDE_WORDS);
        }
        if ((words[row + Row.TRAITS] & Row.WHOLE) != 0) {
            from.whole[from.placeInWhole[fromRow]] = attach(row, from.whole(fromRow));
        } else if (headers != null) {
            headers.numbers[row] = from.number(fromRow);
            if ((words[row + Row.TRAITS] & Row.KEPT) != 0) {
                headers.copy(Objects.requireNonNull(from.headers), fromRow, row);
            }
        }
    }

    private ParsedPacket whole(int row) {
        return Objects.requireNonNull(whole[placeInWhole[row]]);
    }

    /**
     * A row's packet as extensions see it, or null if none will.
     *
     * @param spare filled in and returned unless the packet travels whole. Nothing else may ever fill it.
     */
    public @Nullable ParsedPacket packet(int row, ParsedPacket spare) {
        long traits = words[row + Row.TRAITS];
        return (traits & Row.WHOLE) != 0
                ? whole(row)
                : (traits & (Row.KEPT | Row.LABELLED)) != 0 ? restore(row, spare) : null;
    }

    private ParsedPacket restore(int row, ParsedPacket packet) {
        restoreWords(row, packet);
        if (packet.isIpv6()) {
            int wide = wideKeyAt(row);
            packet.sourceHigh = wideKeys[wide + Row.SOURCE_HIGH];
            packet.sourceLow = wideKeys[wide + Row.SOURCE_LOW];
            packet.destinationHigh = wideKeys[wide + Row.DESTINATION_HIGH];
            packet.destinationLow = wideKeys[wide + Row.DESTINATION_LOW];
        } else {
            packet.ipv4Addresses(words[row + Row.ADDRESSES]);
        }
        long traits = words[row + Row.TRAITS];
        packet.mplsDepth = 0;
        if ((traits & Row.LABELLED) != 0) {
            restoreLabels(words[row + Row.LABELS], packet);
        }
        if ((traits & Row.KEPT) != 0) {
            Objects.requireNonNull(headers).restore(row, packet);
        }
        return packet;
    }

    private static void restoreLabels(long labels, ParsedPacket packet) {
        for (int i = 0; i < Row.labelDepth(labels); i++) {
            packet.pushLabel(Row.labelEntry(labels, i));
        }
    }

    /** Fills in all that a row says but the addresses and labels. */
    void restoreWords(int row, ParsedPacket packet) {
        long traits = words[row + Row.TRAITS];
        packet.kind = words[row + Row.KIND] & ~Key.WIDE;
        packet.place = words[row + Row.PLACE];
        packet.timeNanos = words[row + Row.TIME];
        packet.clock = words[row + Row.CLOCK];
        packet.length = Row.length(traits);
        packet.classOfService = (byte) (traits >>> Row.CLASS_OF_SERVICE_SHIFT);
        packet.tcpControlBits = (char) traits;
    }

    public void clear() {
        count = 0;
        wholeCount = 0;
        wideEnd = 0;
        if (headers != null) {
            headers.clear();
        }
    }
}
