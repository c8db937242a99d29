package io.weir.metering.internal.hash;

import io.weir.metering.Packet;
import io.weir.metering.internal.parse.Key;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * A reusable view of some octets of a packet, as little-endian words that go on with zeros.
 *
 * <p>Copying them to a scratch array would be simpler and much slower: a load that spans two recent stores waits for
 * all earlier stores, and those into a flow miss the cache.
 */
public final class Slice {
    private static final VarHandle WORD = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
    private static final int DCCP = 33;
    private static final int SCTP = 132;
    private static final int UDP_LITE = 136;

    private byte[] octets = {};
    private int from;
    private int length;
    private int checksumOffset;
    private long checksumMask;

    /** Points at up to {@code size} octets of a packet, as far as it has them. */
    public Slice wrap(Packet packet, int from, int size) {
        return wrap(packet.octets(), from, Math.max(0, Math.min(size, packet.end() - from)));
    }

    Slice wrap(byte[] octets, int from, int length) {
        this.octets = octets;
        this.from = from;
        this.length = length;
        checksumMask = 0;
        return this;
    }

    /** Reads the transport checksum as zero, as offload leaves it unfinished at one point and finished at the next. */
    public Slice withoutChecksum(Packet packet) {
        int protocol = packet.protocol();
        int offset = switch (protocol) {
            case Key.TCP -> 16;
            case Key.UDP, UDP_LITE, DCCP -> 6;
            case Key.ICMP, Key.ICMPV6 -> 2;
            case SCTP -> 8;
            default -> -1;
        };
        if (offset >= 0 && !packet.isLaterFragment()) {
            checksumOffset = packet.transportOffset() + offset - from;
            checksumMask = protocol == SCTP ? 0xffff_ffffL : 0xffff;
        }
        return this;
    }

    int length() {
        return length;
    }

    public int word(int offset) {
        int word = length - offset >= Integer.BYTES ? word(octets, from + offset) : lastWord(offset);
        int distance = checksumOffset - offset;
        if (distance > -Integer.BYTES && distance < Integer.BYTES) {
            word &= ~(int) ((checksumMask << 24) >>> (24 - Byte.SIZE * distance));
        }
        return word;
    }

    private int lastWord(int offset) {
        int word = 0;
        for (int at = length - 1; at >= offset; at--) {
            word = (word << Byte.SIZE) | (octets[from + at] & 0xff);
        }
        return word;
    }

    static int word(byte[] octets, int at) {
        return (int) WORD.get(octets, at);
    }
}
