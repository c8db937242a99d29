package io.weir.metering.internal.table;

import io.weir.metering.internal.parse.ParsedPacket;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Packets on their way to a table. Every cache line that crosses to another core costs as much as parsing half a
 * packet, so a packet travels as ten words, and whole only if an extension will see it. One thread has it at a time.
 */
public final class PacketBatch {
    // The words of a packet. Its key comes first, as in an Entry.
    static final int TIME = 7;
    static final int CLOCK = 8;

    /** From the top: length 32, unused 6, two flags, class of service 8, TCP control bits 16. */
    static final int TRAITS = 9;

    static final int WORDS = 10;

    static final long UNSELECTED = 1L << 24;
    static final long WHOLE = 1L << 25;

    /** What the table does after the packets. */
    public enum Then {
        NOTHING,
        ADVANCE,
        FINISH
    }

    final long[] words;
    int count;
    Then then = Then.NOTHING;
    long clock;
    long epochNanos;

    /** The whole packets lie side by side, so that a few among many need only a few objects. */
    private final @Nullable ParsedPacket[] whole;

    private final int[] placeInWhole;
    private final boolean extended;
    private int wholeCount;

    /** @param extended whether there are extensions other than the MPLS stack */
    public PacketBatch(int capacity, boolean extended) {
        words = new long[capacity * WORDS];
        whole = new ParsedPacket[capacity];
        placeInWhole = new int[capacity];
        this.extended = extended;
    }

    public int count() {
        return count;
    }

    public boolean isFull() {
        return count == whole.length;
    }

    /** Adds a packet, and returns one that the caller may fill next. */
    public ParsedPacket add(ParsedPacket packet) {
        int at = count++ * WORDS;
        long[] to = words;
        to[at + TRAITS] = traits(packet);
        to[at + Entry.SOURCE_HIGH] = packet.sourceHigh;
        to[at + Entry.SOURCE_LOW] = packet.sourceLow;
        to[at + Entry.DESTINATION_HIGH] = packet.destinationHigh;
        to[at + Entry.DESTINATION_LOW] = packet.destinationLow;
        to[at + Entry.KIND] = packet.kind;
        to[at + Entry.PLACE] = packet.place;
        to[at + Entry.TUNNEL] = packet.tunnel;
        to[at + TIME] = packet.timeNanos;
        to[at + CLOCK] = packet.clock;
        return extended || packet.mplsDepth() > 0 ? swap(at, packet) : packet;
    }

    private static long traits(ParsedPacket packet) {
        return (long) packet.length << Integer.SIZE
                | packet.classOfService() << Entry.CLASS_OF_SERVICE_SHIFT
                | packet.tcpControlBits;
    }

    private ParsedPacket swap(int at, ParsedPacket packet) {
        words[at + TRAITS] |= packet.selected ? WHOLE : WHOLE | UNSELECTED;
        placeInWhole[at / WORDS] = wholeCount;
        ParsedPacket free = whole[wholeCount];
        whole[wholeCount++] = packet;
        return free == null ? new ParsedPacket() : free;
    }

    /** The packet at a word offset, if it is marked {@link #WHOLE}. */
    ParsedPacket whole(int at) {
        return Objects.requireNonNull(whole[placeInWhole[at / WORDS]]);
    }

    /** Gives the table a task for after the packets. */
    public void then(Then task, long clock, long epochNanos) {
        then = task;
        this.clock = clock;
        this.epochNanos = epochNanos;
    }

    public void clear() {
        count = 0;
        wholeCount = 0;
        then = Then.NOTHING;
    }
}
