package io.weir.paths.internal.sample;

import io.weir.api.internal.Octets;
import io.weir.paths.PathFlow;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Arrays;

/** The part of a flow's key that is the same at every point: not the interface, the VLAN or the label. Mutable. */
public final class FlowIdentity {
    public static final int WORDS = 5;

    private static final long IPV6 = 1L << 56;
    private static final long PROTOCOL = 0xffL << 48;

    /** The source and the destination in two longs each; then version, protocol, ICMP type and code, and ports. */
    public final long[] words = new long[WORDS];

    public void setAddress(boolean destination, long high, long low) {
        words[destination ? 2 : 0] = high;
        words[destination ? 3 : 1] = low;
    }

    public void setRest(boolean ipv6, int protocol, int sourcePort, int destinationPort, int icmpTypeCode) {
        words[4] = (ipv6 ? IPV6 : 0)
                | ((protocol & 0xffL) << 48)
                | ((icmpTypeCode & 0xffffL) << 32)
                | ((sourcePort & 0xffffL) << 16)
                | (destinationPort & 0xffffL);
    }

    public FlowIdentity copy() {
        FlowIdentity copy = new FlowIdentity();
        System.arraycopy(words, 0, copy.words, 0, WORDS);
        return copy;
    }

    /** Stands for the key. Among a million flows, two share one with a chance of 3 in 10^8. */
    public long hash() {
        long hash = 0;
        for (long word : words) {
            hash = mix(hash + word);
        }
        return hash;
    }

    /** The same for all flows between these two hosts, whichever is the source. */
    public long hosts() {
        return mix(mix(words[0]) + words[1]) + destination();
    }

    /** The same for all flows to this host. */
    public long destination() {
        return mix(mix(words[2]) + words[3]);
    }

    /**
     * Names the packets among which a digest stands for one. That is the flow, but a later fragment may have lost its
     * ports on the way, and NAT leaves only the protocol.
     */
    public long scope(int part, boolean acrossNat) {
        if (acrossNat) {
            return words[4] & (IPV6 | PROTOCOL);
        }
        return part == SampleSeries.LATER_FRAGMENT ? hosts() : hash();
    }

    /** Equal for all flows that must meet in one engine. */
    public long partition(boolean acrossNat) {
        return mix(scope(SampleSeries.LATER_FRAGMENT, acrossNat));
    }

    /** Tells the two ways between a pair of hosts apart: negative, positive, or 0 if they are one host. */
    public int orientation() {
        return Arrays.compare(words, 0, 2, words, 2, 4);
    }

    /** Whether it goes to a multicast group, or to all hosts. */
    public boolean isMulticast() {
        return isIpv6() ? words[2] >>> 56 == 0xff : words[3] >>> 28 == 0xe || words[3] == 0xffff_ffffL;
    }

    /** Whether no router forwards it. */
    public boolean isLinkLocal() {
        if (isIpv6()) {
            return words[0] >>> 54 == 0x3fa || words[2] >>> 54 == 0x3fa || ((words[2] >>> 48) & 0xff0f) == 0xff02;
        }
        return words[3] >>> 8 == 0xe0_0000 || words[3] == 0xffff_ffffL;
    }

    public void writeTo(DataOutput out) throws IOException {
        for (long word : words) {
            out.writeLong(word);
        }
    }

    public void readFrom(DataInput in) throws IOException {
        for (int i = 0; i < WORDS; i++) {
            words[i] = in.readLong();
        }
    }

    public PathFlow toFlow() {
        return new PathFlow(address(0), address(2), part(48) & 0xff, part(16), part(0), part(32));
    }

    private boolean isIpv6() {
        return (words[4] & IPV6) != 0;
    }

    private int part(int shift) {
        return (int) (words[4] >>> shift) & 0xffff;
    }

    private InetAddress address(int at) {
        byte[] octets = new byte[16];
        Octets.put64(octets, 0, words[at]);
        Octets.put64(octets, 8, words[at + 1]);
        try {
            return isIpv6()
                    ? Inet6Address.getByAddress(null, octets, -1)
                    : InetAddress.getByAddress(Arrays.copyOfRange(octets, 12, 16));
        } catch (UnknownHostException e) {
            throw new IllegalStateException(e);
        }
    }

    public static long mix(long value) {
        long mixed = (value + 0x9e3779b97f4a7c15L) * 0xbf58476d1ce4e5b9L;
        mixed = (mixed ^ (mixed >>> 31)) * 0x94d049bb133111ebL;
        return mixed ^ (mixed >>> 29);
    }
}
