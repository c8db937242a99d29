package io.weir.api.internal;

import java.security.DigestException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.Base64;

/**
 * Version 1 of the Community ID flow hash (github.com/corelight/community-id-spec). The meter writes it, and the
 * anonymiser writes it anew. For one thread at a time.
 */
public final class CommunityId {
    /** The name of its element, by which it is known under any enterprise number. */
    public static final String NAME = "communityId";

    /** The length of its text. */
    public static final int LENGTH = 30;

    private static final int ICMP = 1;
    private static final int TCP = 6;
    private static final int UDP = 17;
    private static final int ICMPV6 = 58;
    private static final int SCTP = 132;

    private static final int SHA1_LENGTH = 20;
    private static final int ONE_WAY = -1;

    private final int seed;
    private final MessageDigest sha1;
    private final byte[] input = new byte[40];
    private final byte[] hash = new byte[SHA1_LENGTH];
    private final byte[] encoded = new byte[LENGTH - 2];

    /** Takes a seed of 16 bits, which other tools leave at 0. */
    public CommunityId(int seed) {
        this.seed = seed;
        try {
            sha1 = MessageDigest.getInstance("SHA-1");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("this Java runtime lacks SHA-1, which Community IDs need", e);
        }
    }

    /** Whether the ID of such a flow depends on its ports. */
    public static boolean hasPorts(int protocol) {
        return protocol == TCP || protocol == UDP || protocol == SCTP;
    }

    /** Whether the ID of such a flow depends on its ICMP type and code. */
    public static boolean isIcmp(int protocol, boolean ipv6) {
        return protocol == (ipv6 ? ICMPV6 : ICMP);
    }

    /**
     * Writes the {@link #LENGTH} octets of a flow's ID.
     *
     * @param addresses the source and then the destination, each of {@code width} octets
     * @param ports the source port times 65,536 plus the destination port; for ICMP the type times 256 plus the code
     */
    public void write(byte[] addresses, int width, int protocol, int ports, byte[] out, int at) {
        boolean icmp = isIcmp(protocol, width > Integer.BYTES);
        boolean withPorts = icmp || hasPorts(protocol);
        int first = icmp ? ports >>> 8 : ports >>> 16;
        int answer = icmp ? counterpart(protocol, first) : ports & 0xffff;
        int second = answer == ONE_WAY ? ports & 0xff : answer;
        int order = Arrays.compareUnsigned(addresses, 0, width, addresses, width, 2 * width);
        boolean swap = answer != ONE_WAY && (order > 0 || (order == 0 && first > second));

        Octets.put16(input, 0, seed);
        System.arraycopy(addresses, swap ? width : 0, input, 2, width);
        System.arraycopy(addresses, swap ? 0 : width, input, 2 + width, width);
        int rest = 2 + 2 * width;
        Octets.put16(input, rest, protocol << 8);
        Octets.put16(input, rest + 2, swap ? second : first);
        Octets.put16(input, rest + 4, swap ? first : second);
        sha1.update(input, 0, rest + (withPorts ? 6 : 2));
        try {
            sha1.digest(hash, 0, SHA1_LENGTH);
        } catch (DigestException e) {
            throw new IllegalStateException(e);
        }
        out[at] = '1';
        out[at + 1] = ':';
        System.arraycopy(encoded, 0, out, at + 2, Base64.getEncoder().encode(hash, encoded));
    }

    /** The ICMP type that answers this one, or that it answers. */
    private static int counterpart(int protocol, int type) {
        if (protocol == ICMP) {
            return switch (type) {
                case 0, 8 -> 8 - type;
                case 9, 13, 15, 17 -> type + 1;
                case 10, 14, 16, 18 -> type - 1;
                default -> ONE_WAY;
            };
        }
        return switch (type) {
            case 128, 130, 133, 135, 139, 144 -> type + 1;
            case 129, 131, 134, 136, 140, 145 -> type - 1;
            default -> ONE_WAY;
        };
    }
}
