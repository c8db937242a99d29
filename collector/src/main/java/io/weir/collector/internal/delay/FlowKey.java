package io.weir.collector.internal.delay;

import io.weir.api.internal.Octets;
import io.weir.collector.DelaySummary;
import io.weir.collector.FlowDelay;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Arrays;

/** The part of a flow's key that is the same at both points: not the interface, the VLAN or the label. Reused. */
final class FlowKey {
    static final int LONGS = 5;

    private static final long IPV6 = 1L << 56;

    /** The source and the destination in two longs each; then version, protocol, ICMP type and code, and ports. */
    private final long[] words = new long[LONGS];

    void setAddress(boolean destination, long high, long low) {
        words[destination ? 2 : 0] = high;
        words[destination ? 3 : 1] = low;
    }

    void setRest(boolean ipv6, int protocol, int sourcePort, int destinationPort, int icmpTypeCode) {
        words[4] = (ipv6 ? IPV6 : 0)
                | ((protocol & 0xffL) << 48)
                | ((icmpTypeCode & 0xffffL) << 32)
                | ((sourcePort & 0xffffL) << 16)
                | (destinationPort & 0xffffL);
    }

    void load(RowSorter.Cursor row, int column) {
        for (int i = 0; i < LONGS; i++) {
            words[i] = row.get(column + i);
        }
    }

    void store(long[] row, int column) {
        System.arraycopy(words, 0, row, column, LONGS);
    }

    /** Stands for the key in each sample. Among a million flows, two share one with a chance of 3 in 10^8. */
    long hash() {
        long hash = 0;
        for (long word : words) {
            hash = mix(hash + word);
        }
        return hash;
    }

    /** The same for all flows between these two hosts, whichever is the source. */
    long hosts() {
        return mix(mix(words[0]) + words[1]) + mix(mix(words[2]) + words[3]);
    }

    /** Tells the two ways between a pair of hosts apart: negative, positive, or 0 if they are one host. */
    int orientation() {
        return Arrays.compare(words, 0, 2, words, 2, 4);
    }

    FlowDelay with(boolean forward, DelaySummary summary) {
        return new FlowDelay(address(0), address(2), part(48) & 0xff, part(16), part(0), part(32), forward, summary);
    }

    private int part(int shift) {
        return (int) (words[4] >>> shift) & 0xffff;
    }

    private InetAddress address(int at) {
        byte[] octets = new byte[16];
        Octets.put64(octets, 0, words[at]);
        Octets.put64(octets, 8, words[at + 1]);
        try {
            return (words[4] & IPV6) != 0
                    ? Inet6Address.getByAddress(null, octets, -1)
                    : InetAddress.getByAddress(Arrays.copyOfRange(octets, 12, 16));
        } catch (UnknownHostException e) {
            throw new IllegalStateException(e);
        }
    }

    static long mix(long value) {
        long mixed = (value + 0x9e3779b97f4a7c15L) * 0xbf58476d1ce4e5b9L;
        mixed = (mixed ^ (mixed >>> 31)) * 0x94d049bb133111ebL;
        return mixed ^ (mixed >>> 29);
    }
}
