package io.weir.metering.internal.hash;

import io.weir.metering.Packet;
import java.util.function.ToIntFunction;

/** Gathers the hash input of RFC 5475 section 6.2.4.1 from a packet, in the order in which the RFC lists its parts. */
public final class PacketHasher implements ToIntFunction<Packet> {
    private static final int IPV6_HEADER = 40;

    private final int initialValue;
    private final int offset;
    private final int size;
    private final boolean readsChecksum;
    private final Bob bob = new Bob();
    private final Slice slice = new Slice();

    public PacketHasher(int initialValue, int offset, int size, boolean readsChecksum) {
        this.initialValue = initialValue;
        this.offset = offset;
        this.size = size;
        this.readsChecksum = readsChecksum;
    }

    @Override
    public int applyAsInt(Packet packet) {
        byte[] octets = packet.octets();
        int ip = packet.ipOffset();
        int payload;
        bob.start(initialValue);
        if (packet.isIpv6()) {
            long source = fromAddress(octets, ip + 8);
            long destination = fromAddress(octets, ip + 24);
            int payloadLength = Slice.word(octets, ip + 4) & 0xffff;
            bob.add(payloadLength | (int) (source << 16), (int) ((source >>> 16) | (destination << 24)), (int)
                    (destination >>> 8));
            payload = ip + IPV6_HEADER;
        } else {
            bob.add(Slice.word(octets, ip + 4), Slice.word(octets, ip + 12), Slice.word(octets, ip + 16));
            payload = ip + (octets[ip] & 0xf) * 4;
        }
        slice.wrap(packet, payload + offset, size);
        return bob.finish(readsChecksum ? slice : slice.withoutChecksum(packet));
    }

    /** The five octets that the RFC, counting from 1, calls 10, 11, 14, 15 and 16. The first is the lowest. */
    private static long fromAddress(byte[] octets, int address) {
        return (Slice.word(octets, address + 9) & 0xffff) | ((long) (Slice.word(octets, address + 12) >>> 8) << 16);
    }
}
