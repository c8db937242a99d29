package io.weir.metering.internal.parse;

import static io.weir.metering.internal.parse.Masks.equal;

import io.weir.metering.LinkType;
import io.weir.metering.internal.frames.FrameBatch;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Parses the common frames of a batch in straight loops: Ethernet with at most one VLAN tag, or with {@link Shims}, then
 * IPv4 without options or IPv6 without extension headers, then TCP or UDP. It leaves all others to the {@link
 * PacketParser}, which is the definition of what is right.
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

    static final int SHORTEST_FRAME = ETHERNET_HEADER + IPV4_HEADER + TRANSPORT_OCTETS;

    /** The EtherType, the version, and a header length of five words. */
    private static final int PLAIN_IPV4 = EtherTypes.IPV4 << 8 | 0x45;

    /** The EtherType and the version. */
    static final int IPV6 = EtherTypes.IPV6 << 4 | 6;

    /** "More fragments" and the fragment offset, among the eight octets from IPv4's total length on. */
    private static final int FRAGMENT = 0x3fff_0000;

    /** From the top: where IP starts 32, unused 4, VLAN 12, class of service 8, place in the batch 8. */
    private final long[] ipv4Frames = new long[FrameBatch.CAPACITY];

    /** Places in the batch. */
    private final int[] otherFrames = new int[FrameBatch.CAPACITY];

    /** Where each frame's IP header starts in the buffer. */
    private final int[] ipStarts = new int[FrameBatch.CAPACITY];

    private final BitSet unusual = new BitSet(FrameBatch.CAPACITY);
    private final Shims shims = new Shims();
    private final @Nullable Condensing condensing;

    public StraightParser(@Nullable Condensing condensing) {
        this.condensing = condensing;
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
        unusual.clear();
        int fours = sortByVersion(frames);
        int rest = parseIpv6(frames, count - fours, rows, firstRow);
        fours = parseShimmed(frames, rest, fours, rows, firstRow);
        parseIpv4(frames, fours, rows.words, firstRow);
        System.arraycopy(frames.times, 0, rows.words, firstRow + Row.TIME, count);
        System.arraycopy(clocks, 0, rows.words, firstRow + Row.CLOCK, count);
        if (frames.isPlainEthernet()) {
            Arrays.fill(rows.words, firstRow + Row.PLACE, firstRow + Row.PLACE + count, 0);
        } else {
            addPlaces(frames, rows, firstRow);
        }
        shims.addTo(rows, firstRow);
        if (rows.headers != null) {
            rows.headers.keep(frames, ipStarts, rows.words, firstRow, firstNumber);
            if (condensing != null) {
                condensing.condense(frames, rows, rows.headers, firstRow);
            }
        }
        return unusual;
    }

    /** Returns how many {@link #ipv4Frames} there are. The rest are {@link #otherFrames}. */
    private int sortByVersion(FrameBatch frames) {
        int fours = 0;
        for (int i = 0, count = frames.count(); i < count; i++) {
            long link = link(frames, i);
            int tagged = tagged(link);
            int start = start(link, tagged);
            int ip = frames.offsets[i] + ETHERNET_HEADER + (tagged & TAG);
            ipStarts[i] = ip;
            // The frame goes into both lists, but only the right one grows.
            ipv4Frames[fours] = ipv4Frame(i, ip, vlan(link, tagged), start);
            otherFrames[i - fours] = i;
            int spare = frames.capturedLengths[i] - (tagged & TAG) - SHORTEST_FRAME;
            fours -= equal(start >>> 8, PLAIN_IPV4) & ~(spare >> 31);
        }
        return fours;
    }

    /** @param start ends with the first two octets of IP */
    private static long ipv4Frame(int i, int ip, long vlan, int start) {
        return (long) ip << Integer.SIZE | vlan << 16 | (start & 0xff) << 8 | i;
    }

    /** Takes the IPv6 among the {@link #otherFrames}, and returns how many of those remain. */
    private int parseIpv6(FrameBatch frames, int count, PacketRows rows, int firstRow) {
        int rest = 0;
        for (int j = 0; j < count; j++) {
            int i = otherFrames[j];
            long link = link(frames, i);
            int tagged = tagged(link);
            if (start(link, tagged) >>> 12 != IPV6) {
                otherFrames[rest++] = i;
            } else if (!takeIpv6(frames, i, vlan(link, tagged), rows, firstRow + i)) {
                leave(i, rows.words, firstRow);
            }
        }
        return rest;
    }

    /** Looks behind the shims of the {@link #otherFrames}, and returns how many {@link #ipv4Frames} there now are. */
    private int parseShimmed(FrameBatch frames, int count, int fours, PacketRows rows, int firstRow) {
        for (int j = 0; j < count; j++) {
            int i = otherFrames[j];
            int ip = shims.stepOver(frames, i);
            boolean found = ip != Shims.NOT_FOUND && holds(frames, i, ip + IPV4_HEADER + TRANSPORT_OCTETS);
            int start = found ? (int) (frames.word(ip) >>> 48) : 0;
            ipStarts[i] = ip;
            if (start >>> 8 == (PLAIN_IPV4 & 0xff)) {
                ipv4Frames[fours++] = ipv4Frame(i, ip, 0, start);
            } else if (start >>> 12 != 6 || !takeIpv6(frames, i, 0, rows, firstRow + i)) {
                leave(i, rows.words, firstRow);
            }
        }
        return fours;
    }

    private void parseIpv4(FrameBatch frames, int count, long[] words, int firstRow) {
        for (int j = 0; j < count; j++) {
            long frame = ipv4Frames[j];
            int row = firstRow + ((int) frame & 0xff);
            int ip = (int) (frame >>> Integer.SIZE);
            long head = frames.word(ip + 2);
            int length = (int) (head >>> 48);
            int protocol = (int) head & 0xff;
            words[row + Row.ADDRESSES] = frames.word(ip + 12);
            long vlan = (frame & 0xfff_0000) << (Key.VLAN_SHIFT - 16);
            takeTransport(frames, ip + IPV4_HEADER, vlan, protocol, length, ((int) frame >>> 8) & 0xff, words, row);
            if ((((int) head & FRAGMENT) | oddity(protocol, length - IPV4_HEADER)) != 0) {
                leave(row - firstRow, words, firstRow);
            }
        }
    }

    private boolean takeIpv6(FrameBatch frames, int i, long vlan, PacketRows rows, int row) {
        int ip = ipStarts[i];
        if (!holds(frames, i, ip + IPV6_HEADER + TRANSPORT_OCTETS)) {
            return false;
        }
        long head = frames.word(ip);
        int protocol = ((int) head >>> 8) & 0xff;
        int length = IPV6_HEADER + ((int) head >>> 16);
        long kind = Key.IPV6 | vlan << Key.VLAN_SHIFT;
        takeTransport(frames, ip + IPV6_HEADER, kind, protocol, length, (int) (head >>> 52) & 0xff, rows.words, row);
        rows.widen(row, frames.word(ip + 8), frames.word(ip + 16), frames.word(ip + 24), frames.word(ip + 32), 0);
        return oddity(protocol, length - IPV6_HEADER) == 0;
    }

    private static void takeTransport(
            FrameBatch frames, int at, long kind, int protocol, int length, int classOfService, long[] words, int row) {
        int controlBits = (int) frames.word(at + TRANSPORT_OCTETS - Long.BYTES) & 0xfff & equal(protocol, Key.TCP);
        words[row + Row.TRAITS] = Row.traits(length, classOfService, controlBits);
        long portsAndSequence = frames.word(at);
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
                || EtherTypes.isTag((int) (link(frames, i) >>> 48))) {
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

    /** Whether a frame was captured up to this place in the buffer. */
    private static boolean holds(FrameBatch frames, int i, int end) {
        return end <= frames.offsets[i] + frames.capturedLengths[i];
    }

    /** The eight octets behind the MAC addresses, or 0 if the frame is too short to be common. */
    private static long link(FrameBatch frames, int i) {
        return frames.capturedLengths[i] < SHORTEST_FRAME ? 0 : frames.word(frames.offsets[i] + ETHER_TYPE);
    }

    private static int tagged(long link) {
        return equal((int) (link >>> 48), CUSTOMER_TAG);
    }

    /** The EtherType behind the tag, if there is one, above the first two octets of IP. */
    private static int start(long link, int tagged) {
        return (int) (link >>> (~tagged & Integer.SIZE));
    }

    private static long vlan(long link, int tagged) {
        return (link >>> Integer.SIZE) & 0xfff & tagged;
    }

    /** Zero for TCP or UDP of which the IP packet holds all that was read. */
    private static int oddity(int protocol, int transportLength) {
        return (protocol - Key.TCP) * (protocol - Key.UDP) | (transportLength - TRANSPORT_OCTETS) >>> 31;
    }
}
