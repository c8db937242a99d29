package io.weir.metering.internal.parse;

import io.weir.metering.LinkType;
import io.weir.metering.internal.frames.FrameBatch;
import java.nio.ByteBuffer;
import java.util.BitSet;

/**
 * Parses the common frames of a batch in straight loops: Ethernet with at most one VLAN tag, then IPv4 without options
 * or IPv6 without extension headers, then TCP or UDP. It leaves all others to the {@link PacketParser}, which is the
 * definition of what is right.
 *
 * <p>Traffic mixes tags, IP versions and protocols at random, and a mispredicted branch costs as much as parsing a
 * frame. So the loops choose with masks, which are all ones for "yes" and zero for "no". Each frame is written to its
 * own row, which keeps the packets in order.
 */
public final class StraightParser {
    private static final int ETHER_TYPE = 12;
    private static final int ETHERNET_HEADER = 14;
    private static final int TAG = 4;
    private static final int CUSTOMER_TAG = 0x8100;
    private static final int IPV4_HEADER = 20;
    private static final int IPV6_HEADER = 40;
    private static final int TCP_HEADER = 20;
    private static final int UDP_HEADER = 8;
    private static final int PORTS = 4;

    /** How much further than the ports TCP's control bits end. */
    private static final int UP_TO_CONTROL_BITS = 10;

    private static final int SHORTEST_FRAME = ETHERNET_HEADER + TAG + IPV4_HEADER + PORTS;

    /** Version, header length, "more fragments" and fragment offset, in the first eight octets of IPv4. */
    private static final long IPV4_FORM = 0xff00_0000_0000_3fffL;

    private static final long PLAIN_IPV4 = 0x4500_0000_0000_0000L;

    private final int[] ipv4Frames = new int[FrameBatch.CAPACITY];
    private final int[] ipv6Frames = new int[FrameBatch.CAPACITY];
    private final int[] ipOffsets = new int[FrameBatch.CAPACITY];
    private final BitSet unusual = new BitSet(FrameBatch.CAPACITY);
    private int ipv4Count;
    private int ipv6Count;

    /**
     * Fills in the row of each common frame.
     *
     * @param clocks the clock's reading at each frame
     * @param firstRow the row of the first frame
     * @param firstNumber the number of the first frame
     * @return the frames that it left alone, until the next call
     */
    public BitSet parse(FrameBatch frames, long[] clocks, PacketRows rows, int firstRow, long firstNumber) {
        unusual.clear();
        sortByVersion(frames, clocks, rows.words, firstRow);
        parseIpv4(frames, rows, firstRow);
        parseIpv6(frames, rows, firstRow);
        KeptHeaders headers = rows.headers;
        if (headers != null) {
            keepHeaders(frames, rows.words, firstRow, firstNumber, headers);
        }
        return unusual;
    }

    private void sortByVersion(FrameBatch frames, long[] clocks, long[] words, int firstRow) {
        ByteBuffer in = frames.octets();
        int fours = 0;
        int sixes = 0;
        for (int i = 0, count = frames.count(); i < count; i++) {
            if (frames.linkTypes[i] != LinkType.ETHERNET || frames.capturedLengths[i] < SHORTEST_FRAME) {
                unusual.set(i);
                continue;
            }
            long link = in.getLong(frames.offsets[i] + ETHER_TYPE);
            int tagged = equal((int) (link >>> 48), CUSTOMER_TAG);
            int stripped = ~frames.strippedVlans[i] >> 31;
            int type = (int) (link >>> (48 - (tagged & 32))) & 0xffff & ~(tagged & stripped);
            long vlan = (((int) (link >>> 32) & tagged) | (frames.strippedVlans[i] & stripped)) & 0xfff;
            int at = (firstRow + i) * Row.WORDS;
            words[at + Row.KIND] = (long) frames.directions[i] << Key.DIRECTION_SHIFT | vlan << Key.VLAN_SHIFT;
            words[at + Row.PLACE] = Integer.toUnsignedLong(frames.interfaces[i]);
            words[at + Row.TIME] = frames.times[i];
            words[at + Row.CLOCK] = clocks[i];
            ipOffsets[i] = ETHERNET_HEADER + (tagged & TAG);

            // The frame goes into both lists, but only the right one grows.
            int isIpv4 = equal(type, EtherTypes.IPV4);
            int isIpv6 = equal(type, EtherTypes.IPV6);
            ipv4Frames[fours] = i;
            ipv6Frames[sixes] = i;
            fours -= isIpv4;
            sixes -= isIpv6;
            if ((isIpv4 | isIpv6) == 0) {
                unusual.set(i);
            }
        }
        ipv4Count = fours;
        ipv6Count = sixes;
    }

    private void parseIpv4(FrameBatch frames, PacketRows rows, int firstRow) {
        ByteBuffer in = frames.octets();
        long[] words = rows.words;
        for (int j = 0; j < ipv4Count; j++) {
            int i = ipv4Frames[j];
            int ip = frames.offsets[i] + ipOffsets[i];
            long head = in.getLong(ip);
            long protocolAndSource = in.getLong(ip + 8);
            long destinationAndPorts = in.getLong(ip + 16);
            int length = (int) (head >>> 32) & 0xffff;
            int protocol = (int) (protocolAndSource >>> 48) & 0xff;
            int available = Math.min(length, frames.capturedLengths[i] - ipOffsets[i]) - IPV4_HEADER;
            if ((head & IPV4_FORM) != PLAIN_IPV4 || !isCommon(protocol, available)) {
                unusual.set(i);
                continue;
            }
            int at = (firstRow + i) * Row.WORDS;
            int controlBits = controlBits(in, protocol, ip + IPV4_HEADER);
            rows.sequenceNumbers[firstRow + i] = sequenceNumber(in, protocol, ip + IPV4_HEADER);
            words[at + Row.KIND] |= (long) protocol << Key.PROTOCOL_SHIFT | (destinationAndPorts & Key.PORTS);
            words[at + Row.ADDRESSES] = protocolAndSource << Integer.SIZE | destinationAndPorts >>> Integer.SIZE;
            words[at + Row.TRAITS] = Row.traits(length, (int) (head >>> 48) & 0xff, controlBits);
        }
    }

    private void parseIpv6(FrameBatch frames, PacketRows rows, int firstRow) {
        ByteBuffer in = frames.octets();
        long[] words = rows.words;
        for (int j = 0; j < ipv6Count; j++) {
            int i = ipv6Frames[j];
            int ip = frames.offsets[i] + ipOffsets[i];
            long head = in.getLong(ip);
            int length = IPV6_HEADER + ((int) head >>> 16);
            int protocol = (int) (head >>> 8) & 0xff;
            int available = Math.min(length, frames.capturedLengths[i] - ipOffsets[i]) - IPV6_HEADER;
            if (head >>> 60 != 6 || !isCommon(protocol, available)) {
                unusual.set(i);
                continue;
            }
            int at = (firstRow + i) * Row.WORDS;
            int controlBits = controlBits(in, protocol, ip + IPV6_HEADER);
            rows.sequenceNumbers[firstRow + i] = sequenceNumber(in, protocol, ip + IPV6_HEADER);
            long ports = Integer.toUnsignedLong(in.getInt(ip + IPV6_HEADER));
            words[at + Row.KIND] |= Key.IPV6 | (long) protocol << Key.PROTOCOL_SHIFT | ports;
            words[at + Row.TRAITS] = Row.traits(length, (int) (head >>> 52) & 0xff, controlBits);
            rows.widen(
                    firstRow + i, in.getLong(ip + 8), in.getLong(ip + 16), in.getLong(ip + 24), in.getLong(ip + 32), 0);
        }
    }

    private void keepHeaders(FrameBatch frames, long[] words, int firstRow, long firstNumber, KeptHeaders headers) {
        ByteBuffer in = frames.octets();
        for (int i = 0, count = frames.count(); i < count; i++) {
            if (unusual.get(i)) {
                continue;
            }
            int row = firstRow + i;
            long kind = words[row * Row.WORDS + Row.KIND];
            int length = (int) (words[row * Row.WORDS + Row.TRAITS] >>> Integer.SIZE);
            int isIpv6 = -Long.bitCount(kind & Key.IPV6);
            int isTcp = equal(Key.protocol(kind), Key.TCP);
            int transport = ipOffsets[i] + IPV4_HEADER + (isIpv6 & (IPV6_HEADER - IPV4_HEADER));
            int dataOffset = (in.get(frames.offsets[i] + transport + (isTcp & 12)) & 0xf0) >>> 2;
            int payload = transport + ((isTcp & Math.max(TCP_HEADER, dataOffset)) | (~isTcp & UDP_HEADER));
            int end = Math.min(frames.capturedLengths[i], ipOffsets[i] + length);
            headers.note(
                    row,
                    firstNumber + i,
                    ipOffsets[i],
                    transport,
                    payload,
                    Math.min(end, payload + headers.payloadOctets(isTcp)));
            if (headers.keepsOctets()) {
                headers.keep(row, in, frames.offsets[i]);
            }
        }
    }

    /** Whether this is TCP with its control bits or UDP with its ports, given the octets that there are of it. */
    private static boolean isCommon(int protocol, int available) {
        int isTcp = equal(protocol, Key.TCP);
        return (~(isTcp | equal(protocol, Key.UDP)) | (available - PORTS - (isTcp & UP_TO_CONTROL_BITS))) >= 0;
    }

    /** For UDP this reads a port, which is sure to be there, and gives 0. */
    private static int controlBits(ByteBuffer in, int protocol, int transport) {
        int isTcp = equal(protocol, Key.TCP);
        return in.getChar(transport + 2 + (isTcp & UP_TO_CONTROL_BITS)) & 0xfff & isTcp;
    }

    /** For UDP this reads the ports, and nobody uses the result. */
    private static int sequenceNumber(ByteBuffer in, int protocol, int transport) {
        return in.getInt(transport + (equal(protocol, Key.TCP) & PORTS));
    }

    /** The mask that says whether two values of up to 31 bits are equal. */
    private static int equal(int a, int b) {
        return ((a ^ b) - 1) >> 31;
    }
}
