package io.weir.metering.internal.pipeline;

import io.weir.metering.internal.parse.ParsedPacket;

/** Packets on their way to a table. One thread has it at a time. */
final class PacketBatch {
    /** What the table does after the packets. */
    enum Then {
        NOTHING,
        ADVANCE,
        FINISH
    }

    final ParsedPacket[] packets;
    int count;
    Then then = Then.NOTHING;
    long clock;
    long epochNanos;

    PacketBatch(int capacity) {
        packets = new ParsedPacket[capacity];
        for (int i = 0; i < capacity; i++) {
            packets[i] = new ParsedPacket();
        }
    }
}
