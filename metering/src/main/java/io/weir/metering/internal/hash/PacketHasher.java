package io.weir.metering.internal.hash;

import io.weir.api.internal.Octets;
import io.weir.metering.Packet;
import java.util.function.ToIntFunction;

/** Gathers the hash input of RFC 5475 section 6.2.4.1 from a packet, in the order in which the RFC lists its parts. */
public final class PacketHasher implements ToIntFunction<Packet> {
    private static final int HEADER_INPUT = 12;
    private static final int IPV6_HEADER = 40;

    private final int initialValue;
    private final int offset;
    private final int size;
    private final boolean readsChecksum;
    private final byte[] input;

    public PacketHasher(int initialValue, int offset, int size, boolean readsChecksum) {
        this.initialValue = initialValue;
        this.offset = offset;
        this.size = size;
        this.readsChecksum = readsChecksum;
        input = new byte[HEADER_INPUT + size + Bob.BLOCK];
    }

    @Override
    public int applyAsInt(Packet packet) {
        byte[] octets = packet.octets();
        int ip = packet.ipOffset();
        int from = offset;
        if (packet.isIpv6()) {
            Octets.put16(input, 0, Octets.u16(octets, ip + 4));
            takeFromAddress(octets, ip + 8, 2);
            takeFromAddress(octets, ip + 24, 7);
            from += ip + IPV6_HEADER;
        } else {
            Octets.put32(input, 0, Octets.u32(octets, ip + 4));
            Octets.put64(input, 4, Octets.i64(octets, ip + 12));
            from += ip + (octets[ip] & 0xf) * 4;
        }
        int length = Math.max(0, Math.min(size, packet.end() - from));
        if (length > 0) {
            System.arraycopy(octets, from, input, HEADER_INPUT, length);
            if (!readsChecksum) {
                Checksum.erase(packet, from, input, HEADER_INPUT, length);
            }
        }
        int end = HEADER_INPUT + length;
        Octets.put64(input, end, 0);
        Octets.put32(input, end + Long.BYTES, 0);
        return Bob.hash(input, end, initialValue);
    }

    /** Takes the octets that the RFC, counting from 1, calls 10, 11, 14, 15 and 16. */
    private void takeFromAddress(byte[] octets, int address, int to) {
        Octets.put16(input, to, Octets.u16(octets, address + 9));
        Octets.put16(input, to + 2, Octets.u16(octets, address + 13));
        input[to + 4] = octets[address + 15];
    }
}
