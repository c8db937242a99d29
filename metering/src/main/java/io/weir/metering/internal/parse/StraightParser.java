package io.weir.metering.internal.parse;

import static io.weir.api.internal.Octets.i64;
import static io.weir.metering.internal.parse.Masks.equal;

import io.weir.metering.LinkType;
import io.weir.metering.internal.frames.FrameBatch;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Parses the common frames of a batch in straight loops: Ethernet with at most one VLAN tag, then IPv4 without options
 * or IPv6 without extension headers, then TCP or UDP. It leaves all others to the {@link PacketParser}, which is the
 * definition of what is right.
 *
 * <p>Each frame is written to its own row, which keeps the packets in order. A loop touches few arrays, so that what it
 * needs stays in registers.
 */
public final class StraightParser {
    static final int ETHERNET_HEADER = 14;
    static final int IPV4_HEADER = 20;
    static final int IPV6_HEADER = 40;

    private static final int ETHER_TYPE = 12;
    private static final int TAG = 4;
    private static final int CUSTOMER_TAG = 0x8100;

    /** Up to the end of TCP's control bits. They are read of UDP too, and then masked. */
    private static final int TRANSPORT_OCTETS = 14;

    private static final int SHORTEST_FRAME = ETHERNET_HEADER + IPV4_HEADER + TRANSPORT_OCTETS;

    /** The EtherType, the version, and a header length of five words. */
    private static final int PLAIN_IPV4 = EtherTypes.IPV4 << 8 | 0x45;

    private static final int IPV6 = EtherTypes.IPV6 << 4 | 6;

    /** "More fragments" and the fragment offset, among the eight octets from IPv4's total length on. */
    private static final int FRAGMENT = 0x3fff_0000;

    /** All that the loops read of a frame. */
    private static final int HEAD = ETHERNET_HEADER + TAG + IPV6_HEADER + TRANSPORT_OCTETS;

    /** From the top: where IP starts 32, unused 4, VLAN 12, class of service 8, place in the batch 8. */
    private final long[] ipv4Frames = new long[FrameBatch.CAPACITY];

    private final int[] otherFrames = new int[FrameBatch.CAPACITY];
    private final BitSet unusual = new BitSet(FrameBatch.CAPACITY);

    // An array is read with half the instructions that a buffer takes, so frames that lie in none are copied.
    private final byte[] heads = new byte[FrameBatch.CAPACITY * HEAD];
    private final int[] headOffsets = new int[FrameBatch.CAPACITY];

    private final @Nullable Condensing condensing;

    public StraightParser(@Nullable Condensing condensing) {
        this.condensing = condensing;
        for (int i = 0; i < headOffsets.length; i++) {
            headOffsets[i] = i * HEAD;
        }
    }

    /**
     * Fills in the row of each common frame, and makes the others' rows gaps.
     *
     * @param clocks the clock's reading at each frame
     * @param firstRow the row of the first frame
     * @param firstNumber the number of the first frame
     * @return the frames that it left alone, until the next call
     */
    public BitSet parse(FrameBatch frames, long[] clocks, PacketRows rows, int firstRow, long firstNumber) {
        int count = frames.count();
        byte[] array = frames.array();
        byte[] in = array != null ? array : copyHeads(frames);
        int[] offsets = array != null ? frames.offsets : headOffsets;
        unusual.clear();
        int fours = sortByVersion(in, offsets, frames.capturedLengths, count);
        parseIpv4(in, fours, rows.words, firstRow);
        parseIpv6(in, offsets, frames.capturedLengths, count - fours, rows, firstRow);
        System.arraycopy(frames.times, 0, rows.words, firstRow + Row.TIME, count);
        System.arraycopy(clocks, 0, rows.words, firstRow + Row.CLOCK, count);
        if (frames.isPlainEthernet()) {
            Arrays.fill(rows.words, firstRow + Row.PLACE, firstRow + Row.PLACE + count, 0);
        } else {
            addPlaces(frames, rows, firstRow);
        }
        if (rows.headers != null) {
            rows.headers.keep(frames, in, offsets, rows.words, firstRow, firstNumber);
            if (condensing != null) {
                condensing.condense(frames, rows, rows.headers, firstRow);
            }
        }
        return unusual;
    }

    private byte[] copyHeads(FrameBatch frames) {
        ByteBuffer in = frames.octets();
        for (int i = 0, count = frames.count(); i < count; i++) {
            in.get(frames.offsets[i], heads, i * HEAD, Math.min(HEAD, frames.capturedLengths[i]));
        }
        return heads;
    }

    /** Returns how many {@link #ipv4Frames} there are. The rest are {@link #otherFrames}. */
    private int sortByVersion(byte[] in, int[] offsets, int[] capturedLengths, int count) {
        int fours = 0;
        for (int i = 0; i < count; i++) {
            long link = capturedLengths[i] < SHORTEST_FRAME ? 0 : i64(in, offsets[i] + ETHER_TYPE);
            int tagged = tagged(link);
            int start = start(link, tagged);
            long vlan = (link >>> Integer.SIZE) & 0xfff & tagged;
            int ip = offsets[i] + ETHERNET_HEADER + (tagged & TAG);
            // The frame goes into both lists, but only the right one grows.
            ipv4Frames[fours] = (long) ip << Integer.SIZE | vlan << 16 | (start & 0xff) << 8 | i;
            otherFrames[i - fours] = i;
            fours -= equal(start >>> 8, PLAIN_IPV4) & ~((capturedLengths[i] - (tagged & TAG) - SHORTEST_FRAME) >> 31);
        }
        return fours;
    }

    private void parseIpv4(byte[] in, int count, long[] words, int firstRow) {
        for (int j = 0; j < count; j++) {
            long frame = ipv4Frames[j];
            int row = firstRow + ((int) frame & 0xff);
            int ip = (int) (frame >>> Integer.SIZE);
            long head = i64(in, ip + 2);
            int length = (int) (head >>> 48);
            int protocol = (int) head & 0xff;
            words[row + Row.ADDRESSES] = i64(in, ip + 12);
            long vlan = (frame & 0xfff_0000) << (Key.VLAN_SHIFT - 16);
            takeTransport(in, ip + IPV4_HEADER, vlan, protocol, length, ((int) frame >>> 8) & 0xff, words, row);
            if ((((int) head & FRAGMENT) | oddity(protocol, length - IPV4_HEADER)) != 0) {
                leave(row - firstRow, words, firstRow);
            }
        }
    }

    private void parseIpv6(byte[] in, int[] offsets, int[] capturedLengths, int count, PacketRows rows, int firstRow) {
        for (int j = 0; j < count; j++) {
            int i = otherFrames[j];
            if (!takeIpv6(in, offsets[i], capturedLengths[i], rows, firstRow + i)) {
                leave(i, rows.words, firstRow);
            }
        }
    }

    private static boolean takeIpv6(byte[] in, int frame, int captured, PacketRows rows, int row) {
        long link = captured < SHORTEST_FRAME ? 0 : i64(in, frame + ETHER_TYPE);
        int tagged = tagged(link);
        int start = start(link, tagged);
        int ip = frame + ETHERNET_HEADER + (tagged & TAG);
        if (start >>> 12 != IPV6 || frame + captured < ip + IPV6_HEADER + TRANSPORT_OCTETS) {
            return false;
        }
        int head = (int) i64(in, ip);
        int protocol = (head >>> 8) & 0xff;
        int length = IPV6_HEADER + (head >>> 16);
        long kind = Key.IPV6 | vlan(link, tagged);
        takeTransport(in, ip + IPV6_HEADER, kind, protocol, length, (start >>> 4) & 0xff, rows.words, row);
        rows.widen(row, i64(in, ip + 8), i64(in, ip + 16), i64(in, ip + 24), i64(in, ip + 32), 0);
        return oddity(protocol, length - IPV6_HEADER) == 0;
    }

    private static void takeTransport(
            byte[] in, int at, long kind, int protocol, int length, int classOfService, long[] words, int row) {
        int controlBits = (int) i64(in, at + TRANSPORT_OCTETS - Long.BYTES) & 0xfff & equal(protocol, Key.TCP);
        words[row + Row.TRAITS] = Row.traits(length, classOfService, controlBits);
        long portsAndSequence = i64(in, at);
        words[row + Row.KIND] = kind | (long) protocol << Key.PROTOCOL_SHIFT | portsAndSequence >>> Integer.SIZE;
        words[row + Row.EXTRAS] = portsAndSequence;
    }

    /** Adds what the source says of each frame. */
    private void addPlaces(FrameBatch frames, PacketRows rows, int firstRow) {
        long[] words = rows.words;
        for (int i = 0, count = frames.count(); i < count; i++) {
            int row = firstRow + i;
            words[row + Row.KIND] |= (long) frames.directions[i] << Key.DIRECTION_SHIFT;
            words[row + Row.PLACE] = Integer.toUnsignedLong(frames.interfaces[i]);
            if (((frames.linkTypes[i] ^ LinkType.ETHERNET) | (frames.strippedVlans[i] ^ FrameBatch.NO_TAG)) != 0) {
                addLink(frames, i, rows, firstRow);
            }
        }
    }

    private void addLink(FrameBatch frames, int i, PacketRows rows, int firstRow) {
        if (rows.isGap(firstRow + i)
                || frames.linkTypes[i] != LinkType.ETHERNET
                || frames.octets().getChar(frames.offsets[i] + ETHER_TYPE) == CUSTOMER_TAG) {
            leave(i, rows.words, firstRow);
        } else {
            rows.words[firstRow + i + Row.KIND] |= (frames.strippedVlans[i] & 0xfffL) << Key.VLAN_SHIFT;
        }
    }

    private void leave(int i, long[] words, int firstRow) {
        unusual.set(i);
        words[firstRow + i + Row.KIND] = Row.GAP;
        words[firstRow + i + Row.TRAITS] = 0;
    }

    /** Where the IP header starts in a common frame. */
    static int ipOffset(byte[] in, int frame) {
        return ETHERNET_HEADER + (tagged(i64(in, frame + ETHER_TYPE)) & TAG);
    }

    // A link is the eight octets behind the MAC addresses.

    private static int tagged(long link) {
        return equal((int) (link >>> 48), CUSTOMER_TAG);
    }

    /** The EtherType behind the tag, if there is one, above the first two octets of IP. */
    private static int start(long link, int tagged) {
        return (int) (link >>> (~tagged & Integer.SIZE));
    }

    private static long vlan(long link, int tagged) {
        return (long) ((int) (link >>> Integer.SIZE) & 0xfff & tagged) << Key.VLAN_SHIFT;
    }

    /** Zero for TCP or UDP of which the IP packet holds all that was read. */
    private static int oddity(int protocol, int transportLength) {
        return (protocol - Key.TCP) * (protocol - Key.UDP) | (transportLength - TRANSPORT_OCTETS) >>> 31;
    }
}
