package io.weir.metering.internal.parse;

import static io.weir.metering.internal.parse.StraightParser.IPV4_HEADER;
import static io.weir.metering.internal.parse.StraightParser.IPV6_HEADER;

import io.weir.metering.internal.frames.FrameBatch;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * What extensions can see of a common frame beyond its row: its number, and if they may be shown the packet, where its
 * headers lie and its octets.
 */
final class KeptHeaders {
    /** The octets at which rows count as full. The frames that a source hands over at once may go beyond it. */
    private static final int ENOUGH_OCTETS = 1 << 19;

    private static final int TCP_HEADER = 20;
    private static final int UDP_HEADER = 8;

    /** Where the word starts whose last octet has TCP's data offset. */
    private static final int UP_TO_DATA_OFFSET = 5;

    // A note has, from the top: the position of the octets 25, their end 17, and the offsets of payload 8,
    // transport header 7 and IP header 7. Offsets and end count from the start of the frame.
    private static final int TRANSPORT_SHIFT = 7;
    private static final int PAYLOAD_SHIFT = 14;
    private static final int END_SHIFT = 22;
    private static final int POSITION_SHIFT = 39;

    final long[] numbers = new long[Row.CAPACITY];

    /** What a {@link Condenser} has made of each packet. */
    final long[] condensed;

    private final Interest interest;
    private final long[] notes = new long[Row.CAPACITY];
    private final int[] kept = new int[FrameBatch.CAPACITY];
    private byte[] octets = {};
    private int used;

    KeptHeaders(Interest interest) {
        this.interest = interest;
        condensed = new long[interest.condenses() ? Row.CAPACITY : 0];
    }

    boolean isFull() {
        return used >= ENOUGH_OCTETS;
    }

    void clear() {
        used = 0;
    }

    /**
     * Keeps what extensions need of the frames whose rows the straight loops have just filled.
     *
     * @param ipStarts where each frame's IP header starts in the buffer
     */
    void keep(FrameBatch frames, int[] ipStarts, long[] words, int firstRow, long firstNumber) {
        int count = choose(frames.count(), words, firstRow, firstNumber);
        note(frames, ipStarts, count, words, firstRow);
        if (interest.readsOctets()) {
            keepOctets(frames, count, firstRow);
        }
    }

    /** Marks the rows, and returns how many are {@link #kept}. */
    private int choose(int count, long[] words, int firstRow, long firstNumber) {
        int kinds = interest.kinds();
        // Only the table knows which packet is a first.
        int keepsAll = (kinds & Interest.FIRST) != 0 || interest.condenses() ? -1 : 0;
        int found = 0;
        for (int i = 0; i < count; i++) {
            int row = firstRow + i;
            long kind = words[row + Row.KIND];
            long traits = words[row + Row.TRAITS];
            int isPacket = (int) ~(kind >> 63);
            int wanted = ~Masks.equal(Interest.of(kind, Row.length(traits)) & kinds, 0) & isPacket;
            int keeps = wanted | (keepsAll & isPacket);
            words[row + Row.TRAITS] = traits | (wanted & Row.WANTED) | (keeps & Row.KEPT);
            numbers[row] = firstNumber + i;
            kept[found] = i;
            found -= keeps;
        }
        return found;
    }

    private void note(FrameBatch frames, int[] ipStarts, int count, long[] words, int firstRow) {
        int tcpPayload = Math.max(0, interest.tcpPayload());
        int udpPayload = Math.max(0, interest.udpPayload());
        for (int j = 0; j < count; j++) {
            int i = kept[j];
            long kind = words[firstRow + i + Row.KIND];
            int isTcp = Masks.equal(Key.protocol(kind), Key.TCP);
            int ip = ipStarts[i] - frames.offsets[i];
            int transport = ip + IPV4_HEADER + Long.bitCount(kind & Key.IPV6) * (IPV6_HEADER - IPV4_HEADER);
            int dataOffset = ((int) frames.word(frames.offsets[i] + transport + UP_TO_DATA_OFFSET) & 0xf0) >>> 2;
            int payload = transport + ((isTcp & Math.max(TCP_HEADER, dataOffset)) | (~isTcp & UDP_HEADER));
            int whole = Math.min(frames.capturedLengths[i], ip + Row.length(words[firstRow + i + Row.TRAITS]));
            long end = Math.min(whole, payload + ((isTcp & tcpPayload) | (~isTcp & udpPayload)));
            notes[firstRow + i] = end << END_SHIFT | payload << PAYLOAD_SHIFT | transport << TRANSPORT_SHIFT | ip;
        }
    }

    private void keepOctets(FrameBatch frames, int count, int firstRow) {
        ByteBuffer in = frames.octets();
        for (int j = 0; j < count; j++) {
            int row = firstRow + kept[j];
            int length = end(notes[row]);
            int position = reserve(length);
            notes[row] |= (long) position << POSITION_SHIFT;
            in.get(frames.offsets[kept[j]], octets, position, length);
        }
    }

    /** Takes over what was kept of a row. */
    void copy(KeptHeaders from, int fromRow, int row) {
        long note = from.notes[fromRow];
        if (interest.readsOctets()) {
            int position = reserve(end(note));
            System.arraycopy(from.octets, position(note), octets, position, end(note));
            note += (long) (position - position(note)) << POSITION_SHIFT;
        }
        notes[row] = note;
        if (interest.condenses()) {
            condensed[row] = from.condensed[fromRow];
        }
    }

    void restore(int row, ParsedPacket packet) {
        long note = notes[row];
        packet.number = numbers[row];
        packet.isCondensed = interest.condenses();
        packet.condensed = interest.condenses() ? condensed[row] : 0;
        restoreOffsets(row, packet, 0);
        packet.end = end(note);
        if (interest.readsOctets()) {
            if (packet.end > packet.octets.length) {
                packet.octets = new byte[Math.max(128, 2 * Integer.highestOneBit(packet.end))];
            }
            System.arraycopy(octets, position(note), packet.octets, 0, packet.end);
        }
    }

    /** @param frame where the frame starts among the packet's octets */
    void restoreOffsets(int row, ParsedPacket packet, int frame) {
        int note = (int) notes[row];
        packet.ipOffset = frame + (note & 0x7f);
        packet.transportOffset = frame + ((note >>> TRANSPORT_SHIFT) & 0x7f);
        packet.payloadOffset = frame + ((note >>> PAYLOAD_SHIFT) & 0xff);
    }

    private static int end(long note) {
        return (int) (note >>> END_SHIFT) & 0x1ffff;
    }

    private static int position(long note) {
        return (int) (note >>> POSITION_SHIFT);
    }

    private int reserve(int length) {
        if (length > octets.length - used) {
            octets = Arrays.copyOf(octets, Math.max(used + length, octets.length * 3 / 2));
        }
        used += length;
        return used - length;
    }
}
