package io.weir.testing;

import java.nio.ByteBuffer;

/**
 * An MPEG transport stream of constant rate, in datagrams of seven packets. Of every 28 packets, 22 are video (PID 256),
 * the first of them with a clock reference; three are audio (257), one is data (258), and two are null packets.
 */
public final class Multiplex {
    public static final int DATAGRAM_OCTETS = 7 * 188;

    private static final int VIDEO = 256;
    private static final int NULL = 0x1fff;

    private final long nanosPerDatagram;
    private final int[] counters = new int[3];
    private long packets;
    private long ticks;

    public Multiplex(long nanosPerDatagram) {
        this.nanosPerDatagram = nanosPerDatagram;
    }

    /** Moves the clock on, as if packets had been left out to make the rate vary. */
    public void idle(long nanos) {
        ticks += nanos * 27 / 1000;
    }

    public byte[] next() {
        ByteBuffer out = ByteBuffer.allocate(DATAGRAM_OCTETS);
        for (int at = 0; at < DATAGRAM_OCTETS; at += 188, packets++) {
            int pid = switch ((int) (packets % 28)) {
                case 9, 10, 23 -> VIDEO + 1;
                case 17 -> VIDEO + 2;
                case 19, 20 -> NULL;
                default -> VIDEO;
            };
            boolean clock = packets % 28 == 0;
            int counter = pid == NULL ? 0 : counters[pid - VIDEO]++ & 0xf;
            out.putInt(at, 0x4700_0000 | pid << 8 | (clock ? 0x30 : 0x10) | counter);
            if (clock) {
                long now = ticks + packets / 7 * nanosPerDatagram * 27 / 1000;
                out.putLong(at + 4, 0x0710L << 48 | (now / 300 % (1L << 33)) << 15 | 0x7e00 | now % 300);
            }
        }
        return out.array();
    }
}
