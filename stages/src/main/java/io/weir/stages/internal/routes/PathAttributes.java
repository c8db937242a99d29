package io.weir.stages.internal.routes;

import io.weir.api.internal.Octets;
import java.io.IOException;
import java.util.Arrays;

/** Reads the BGP path attributes of one RIB entry (RFC 4271 section 4.3), and makes a {@link Route} of them. */
final class PathAttributes {
    private static final int ORIGIN = 1;
    private static final int AS_PATH = 2;
    private static final int NEXT_HOP = 3;
    private static final int LOCAL_PREF = 5;
    private static final int COMMUNITIES = 8;
    private static final int MP_REACH_NLRI = 14;
    private static final int AS4_PATH = 17;
    private static final int LARGE_COMMUNITIES = 32;
    private static final int EXTENDED_LENGTH = 0x10;

    private static final int AS_SET = 1;
    private static final int AS_SEQUENCE = 2;
    private static final int AS_CONFED_SET = 4;
    private static final long USUAL_LOCAL_PREF = 100;

    /** By type: where each attribute's value begins, and how long it is. An absent one is empty. */
    private final int[] starts = new int[LARGE_COMMUNITIES + 1];

    private final int[] lengths = new int[LARGE_COMMUNITIES + 1];
    private final int[] route = new int[Route.SIZE];
    private int[] words = {};
    private byte[] octets = {};
    private int asOctets;
    private int pathSize;

    /** Finds the attributes, whose AS numbers have so many octets. */
    void wrap(byte[] octets, int start, int end, int asOctets) throws IOException {
        this.octets = octets;
        this.asOctets = asOctets;
        if (words.length < (end - start) / Short.BYTES) {
            words = new int[end - start];
        }
        Arrays.fill(lengths, 0);
        for (int at = start; at < end; ) {
            int header = (octets[at] & EXTENDED_LENGTH) == 0 ? 3 : 4;
            int length = at + header > end ? 0 : (int) Octets.unsigned(octets, at + 2, header - 2);
            if (at + header + length > end) {
                throw new IOException("an attribute runs past the end of its route");
            }
            int type = Octets.u8(octets, at + 1);
            if (type < starts.length) {
                starts[type] = at + header;
                lengths[type] = length;
            }
            at += header + length;
        }
    }

    /** What a dump tells of RFC 4271 section 9.1.2: a high LOCAL_PREF, then a short path, then a low ORIGIN. */
    long rank() throws IOException {
        long preference = lengths[LOCAL_PREF] == 4 ? Octets.u32(octets, starts[LOCAL_PREF]) : USUAL_LOCAL_PREF;
        int origin = lengths[ORIGIN] == 1 ? Octets.u8(octets, starts[ORIGIN]) : 0;
        return (preference << 24) - (hops(AS_PATH, asOctets) << 8) - origin;
    }

    boolean hasLargeCommunities() {
        return lengths[LARGE_COMMUNITIES] > 0;
    }

    int addTo(IntLists lists, boolean ipv6) throws IOException {
        long rank = rank();
        route[Route.RANK] = (int) (rank >>> Integer.SIZE);
        route[Route.RANK + 1] = (int) rank;
        readPath();
        route[Route.AS_PATH] = lists.add(words, pathSize);
        route[Route.NEXT_HOP] = nextHop(lists, ipv6);
        route[Route.COMMUNITIES] = communities(lists, COMMUNITIES, 4);
        route[Route.LARGE_COMMUNITIES] = communities(lists, LARGE_COMMUNITIES, 12);
        return lists.add(route, Route.SIZE);
    }

    /** An old speaker's path has AS_TRANS for large numbers, and AS4_PATH has its true end (RFC 6793 section 4.2.3). */
    private void readPath() throws IOException {
        pathSize = 0;
        route[Route.ORIGIN_AS] = 0;
        route[Route.HAS_SET] = 0;
        int hops = hops(AS_PATH, asOctets);
        int restored = asOctets == 2 ? hops(AS4_PATH, 4) : 0;
        if (restored > hops) {
            restored = 0;
        }
        readSegments(AS_PATH, asOctets, hops - restored);
        readSegments(AS4_PATH, 4, restored);
    }

    /** A set counts as one hop, and a confederation's inner segments as none. This also checks the lengths. */
    private int hops(int type, int width) throws IOException {
        int hops = 0;
        int end = starts[type] + lengths[type];
        for (int at = starts[type]; at < end; ) {
            int kind = Octets.u8(octets, at);
            int count = at + 1 < end ? Octets.u8(octets, at + 1) : 0;
            at += 2 + count * width;
            if (at > end || kind < AS_SET || kind > AS_CONFED_SET) {
                throw new IOException("an AS path is malformed");
            }
            hops += kind == AS_SEQUENCE ? count : kind == AS_SET && count > 0 ? 1 : 0;
        }
        return hops;
    }

    private void readSegments(int type, int width, int hops) {
        int left = hops;
        for (int at = starts[type]; left > 0; at += 2 + Octets.u8(octets, at + 1) * width) {
            int kind = Octets.u8(octets, at);
            int count = Octets.u8(octets, at + 1);
            if (count == 0 || kind > AS_SEQUENCE) {
                continue;
            }
            int taken = kind == AS_SET ? count : Math.min(count, left);
            for (int i = 0; i < taken; i++) {
                words[pathSize++] = (int) Octets.unsigned(octets, at + 2 + i * width, width);
            }
            left -= kind == AS_SET ? 1 : taken;
            // Any member of a set may be the origin, for which IANA's element has 0.
            boolean unordered = kind == AS_SET && count > 1;
            route[Route.ORIGIN_AS] = unordered ? 0 : words[pathSize - 1];
            route[Route.HAS_SET] |= unordered ? 1 : 0;
        }
    }

    /** RFC 6396 section 4.3.4 cuts MP_REACH_NLRI down to the next hop, but some routers dump it whole. */
    private int nextHop(IntLists lists, boolean ipv6) throws IOException {
        int length = lengths[MP_REACH_NLRI];
        if (length == 0 || (!ipv6 && lengths[NEXT_HOP] == 4)) {
            return lengths[NEXT_HOP] == 4 || lengths[NEXT_HOP] == 16
                    ? list(lists, starts[NEXT_HOP], lengths[NEXT_HOP])
                    : IntLists.EMPTY;
        }
        int start = starts[MP_REACH_NLRI];
        int at = Octets.u8(octets, start) == length - 1 ? start : start + 3;
        if (at >= start + length || at + 1 + Octets.u8(octets, at) > start + length) {
            throw new IOException("a next hop runs past the end of its attribute");
        }
        // Of a global and a link-local address, the first is the global one.
        return switch (Octets.u8(octets, at)) {
            case 4 -> list(lists, at + 1, 4);
            case 16, 32 -> list(lists, at + 1, 16);
            default -> IntLists.EMPTY;
        };
    }

    private int communities(IntLists lists, int type, int each) throws IOException {
        if (lengths[type] % each != 0) {
            throw new IOException("a list of communities has " + lengths[type] + " octets");
        }
        return list(lists, starts[type], lengths[type]);
    }

    private int list(IntLists lists, int start, int length) {
        for (int i = 0; i < length / Integer.BYTES; i++) {
            words[i] = (int) Octets.u32(octets, start + i * Integer.BYTES);
        }
        return lists.add(words, length / Integer.BYTES);
    }
}
