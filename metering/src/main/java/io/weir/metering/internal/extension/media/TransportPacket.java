package io.weir.metering.internal.extension.media;

import static io.weir.api.internal.Octets.u8;

import io.weir.api.internal.Octets;

/** Reads the header of an MPEG transport stream's packet (ISO/IEC 13818-1 section 2.4.3). */
final class TransportPacket {
    static final int LENGTH = 188;
    static final byte SYNC = 0x47;
    static final int NULL_PID = 0x1fff;

    /** As far as a packet is read: to the end of its program clock reference. */
    static final int READ = 12;

    static final long NO_CLOCK = -1;
    static final long CLOCK_HERTZ = 27_000_000;
    static final long CLOCK_WRAP = 300L << 33;

    private static final int ADAPTATION = 0x20;
    private static final int PAYLOAD = 0x10;
    private static final int DISCONTINUITY = 0x80;
    private static final int HAS_CLOCK = 0x10;

    private TransportPacket() {}

    /** The first four octets, which the methods that take a header read. */
    static int header(byte[] octets, int at) {
        return (int) Octets.i64(octets, at - Integer.BYTES); // One load. UDP's header lies before any packet.
    }

    static boolean isValid(int header) {
        return header >>> 24 == SYNC && (header & (ADAPTATION | PAYLOAD)) != 0;
    }

    static int pid(int header) {
        return (header >>> 8) & NULL_PID;
    }

    static int counter(int header) {
        return header & 0xf;
    }

    static boolean hasPayload(int header) {
        return (header & PAYLOAD) != 0;
    }

    static boolean hasAdaptation(int header) {
        return (header & ADAPTATION) != 0;
    }

    /** Whether a packet with an adaptation field announces that its counter and clock start anew. */
    static boolean isDiscontinuous(byte[] octets, int at) {
        return octets[at + 4] != 0 && (octets[at + 5] & DISCONTINUITY) != 0;
    }

    /** The program clock reference of a packet with an adaptation field, or {@link #NO_CLOCK}. */
    static long clock(byte[] octets, int at) {
        if (u8(octets, at + 4) < 7 || (octets[at + 5] & HAS_CLOCK) == 0) {
            return NO_CLOCK;
        }
        long bits = Octets.unsigned(octets, at + 6, 6);
        return (bits >>> 15) * 300 + (bits & 0x1ff);
    }
}
