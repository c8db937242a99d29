package io.weir.metering.internal.parse;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** What extensions can see of a common frame beyond its row: its number, where its headers lie, and its octets. */
final class KeptHeaders {
    /** The octets at which rows count as full. The frames that a source hands over at once may go beyond it. */
    private static final int ENOUGH_OCTETS = 1 << 19;

    // The ints of a row. Offsets count from the start of the frame.
    private static final int POSITION = 0;
    private static final int END = 1;
    private static final int HEADER_OFFSETS = 2;
    private static final int INTS = 3;

    private final KeptPayload payload;
    private final long[] numbers;
    private final int[] places;
    private byte[] octets = {};
    private int used;

    KeptHeaders(int capacity, KeptPayload payload) {
        this.payload = payload;
        numbers = new long[capacity];
        places = new int[capacity * INTS];
    }

    boolean isFull() {
        return used >= ENOUGH_OCTETS;
    }

    void clear() {
        used = 0;
    }

    /** Notes where a frame's headers lie, each within its first 256 octets, and where its readable octets end. */
    void note(int row, long number, int ipOffset, int transportOffset, int payloadOffset, int end) {
        numbers[row] = number;
        places[row * INTS + HEADER_OFFSETS] = ipOffset | transportOffset << 8 | payloadOffset << 16;
        places[row * INTS + END] = end;
    }

    /** How much payload to keep, given all ones for TCP and zero for UDP. */
    int payloadOctets(int isTcp) {
        return Math.max(0, (isTcp & payload.ofTcp()) | (~isTcp & payload.ofUdp()));
    }

    boolean keepsOctets() {
        return Math.max(payload.ofTcp(), payload.ofUdp()) != PacketParser.NO_OCTETS;
    }

    /** Copies what extensions read of a frame that was noted. */
    void keep(int row, ByteBuffer buffer, int frameOffset) {
        int length = places[row * INTS + END];
        int position = reserve(length);
        places[row * INTS + POSITION] = position;
        buffer.get(frameOffset, octets, position, length);
    }

    void copy(KeptHeaders from, int fromRow, int row) {
        numbers[row] = from.numbers[fromRow];
        System.arraycopy(from.places, fromRow * INTS, places, row * INTS, INTS);
        if (keepsOctets()) {
            int length = places[row * INTS + END];
            int position = reserve(length);
            System.arraycopy(from.octets, places[row * INTS + POSITION], octets, position, length);
            places[row * INTS + POSITION] = position;
        }
    }

    void restore(int row, ParsedPacket packet) {
        int offsets = places[row * INTS + HEADER_OFFSETS];
        packet.number = numbers[row];
        packet.ipOffset = offsets & 0xff;
        packet.transportOffset = (offsets >>> 8) & 0xff;
        packet.payloadOffset = offsets >>> 16;
        packet.end = places[row * INTS + END];
        if (keepsOctets()) {
            if (packet.end > packet.octets.length) {
                packet.octets = new byte[Math.max(128, 2 * Integer.highestOneBit(packet.end))];
            }
            System.arraycopy(octets, places[row * INTS + POSITION], packet.octets, 0, packet.end);
        }
    }

    private int reserve(int length) {
        if (length > octets.length - used) {
            octets = Arrays.copyOf(octets, Math.max(used + length, octets.length * 3 / 2));
        }
        used += length;
        return used - length;
    }
}
