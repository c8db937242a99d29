package io.weir.metering.internal.parse;

import io.weir.metering.internal.frames.FrameBatch;

/** Shows the common frames of each batch to a {@link Condenser}, where they lie. */
public final class Condensing {
    /** Ethernet, shims, IPv6, and TCP with all the options that it can have. */
    private static final int LONGEST_HEADERS = 14 + Shims.MOST_OCTETS + 40 + 60;

    private final Condenser condenser;
    private final ParsedPacket packet = new ParsedPacket();

    /** For frames that lie in no array. */
    private final byte[] copy;

    /** @param payloadOctets the most that the condenser reads behind the transport header */
    public Condensing(Condenser condenser, int payloadOctets) {
        this.condenser = condenser;
        copy = new byte[LONGEST_HEADERS + Math.max(0, payloadOctets)];
    }

    /** Gives its word to each row that the straight loops have just filled. */
    void condense(FrameBatch frames, PacketRows rows, KeptHeaders headers, int firstRow) {
        byte[] array = frames.array();
        packet.octets = array != null ? array : copy;
        for (int i = 0, count = frames.count(); i < count; i++) {
            int row = firstRow + i;
            if (!rows.isGap(row)) {
                int frame = array != null ? frames.offsets[i] : 0;
                rows.restoreWords(row, packet);
                headers.restoreOffsets(row, packet, frame);
                packet.extent(packet.length, frame + (array != null ? frames.capturedLengths[i] : copy(frames, i)));
                headers.condensed[row] = condenser.condense(packet, frame);
            }
        }
    }

    private int copy(FrameBatch frames, int i) {
        int length = Math.min(copy.length, frames.capturedLengths[i]);
        frames.octets().get(frames.offsets[i], copy, 0, length);
        return length;
    }
}
