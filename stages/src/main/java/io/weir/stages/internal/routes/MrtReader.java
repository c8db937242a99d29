package io.weir.stages.internal.routes;

import io.weir.api.internal.Octets;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the unicast routes of an MRT table dump: TABLE_DUMP and TABLE_DUMP_V2 (RFC 6396), with path IDs (RFC 8050). */
final class MrtReader {
    static final int HEADER = 12;

    private static final int TABLE_DUMP = 12;
    private static final int TABLE_DUMP_V2 = 13;
    private static final int BGP4MP = 16;
    private static final int BGP4MP_ET = 17;

    private static final int PEER_INDEX_TABLE = 1;
    private static final int RIB_IPV4_UNICAST = 2;
    private static final int RIB_IPV6_UNICAST = 4;
    private static final int RIB_IPV4_UNICAST_ADDPATH = 8;
    private static final int RIB_IPV6_UNICAST_ADDPATH = 10;
    private static final int LAST_SUBTYPE = 12;

    /** Far more than the routes of a thousand peers to one prefix. */
    private static final int MAX_RECORD = 1 << 24;

    private final IntLists lists = new IntLists();
    private final PathAttributes attributes = new PathAttributes();
    private final Family ipv4 = new Family(Integer.BYTES);
    private final Family ipv6 = new Family(2 * Long.BYTES);
    private final byte[] prefix = new byte[2 * Long.BYTES];
    private byte[] record = new byte[1 << 12];
    private int position;
    private int end;
    private String view = "";
    private boolean largeCommunities;
    private boolean updates;

    /** BIRD appends each dump to its file, so the latest dump of a view replaces the earlier ones. */
    private static final class Family {
        final int addressOctets;
        final Map<String, PrefixList> byView = new LinkedHashMap<>();

        @Nullable
        PrefixList ofThisDump;

        Family(int addressOctets) {
            this.addressOctets = addressOctets;
        }

        PrefixList in(String view) {
            if (ofThisDump == null) {
                ofThisDump = new PrefixList();
                byView.put(view, ofThisDump);
            }
            return ofThisDump;
        }

        PrefixList all() {
            PrefixList all = null;
            for (PrefixList list : byView.values()) {
                if (all == null) {
                    all = list;
                } else {
                    all.addAll(list);
                }
            }
            return all == null ? new PrefixList() : all;
        }
    }

    private MrtReader() {}

    /** MRT has no mark, but the first record's type tells. */
    static boolean beginsWith(byte[] header) {
        if (header.length < HEADER) {
            return false;
        }
        int type = Octets.u16(header, 4);
        int subtype = Octets.u16(header, 6);
        return subtype <= LAST_SUBTYPE
                && (((type == TABLE_DUMP || type == TABLE_DUMP_V2) && subtype > 0)
                        || type == BGP4MP
                        || type == BGP4MP_ET);
    }

    /** @throws IOException with words that follow the file's name */
    static RouteTable read(InputStream in) throws IOException {
        return new MrtReader().readAll(in);
    }

    private RouteTable readAll(InputStream in) throws IOException {
        byte[] header = new byte[HEADER];
        long offset = 0;
        for (int got; (got = in.readNBytes(header, 0, HEADER)) > 0; offset += HEADER + end) {
            long length = Octets.u32(header, 8);
            if (got == HEADER && length > MAX_RECORD) {
                throw damaged(offset, "a record claims " + length + " octets");
            }
            if (got < HEADER || !fill(in, (int) length)) {
                throw new EOFException();
            }
            try {
                readRecord(Octets.u16(header, 4), Octets.u16(header, 6));
            } catch (IOException e) {
                throw damaged(offset, String.valueOf(e.getMessage()));
            }
        }
        if (updates && ipv4.byView.isEmpty() && ipv6.byView.isEmpty()) {
            throw new NoTableException("holds BGP updates, not a table dump; take a file such as rib.* or bview.*");
        }
        return new RouteTable(
                ipv4.all(),
                ipv6.all(),
                lists,
                largeCommunities ? RouteTable.Detail.BGP_WITH_LARGE_COMMUNITIES : RouteTable.Detail.BGP);
    }

    private static IOException damaged(long offset, String reason) {
        return new NoTableException("is damaged at octet " + offset + ": " + reason);
    }

    private boolean fill(InputStream in, int length) throws IOException {
        if (record.length < length) {
            record = new byte[length];
        }
        position = 0;
        end = length;
        return in.readNBytes(record, 0, length) == length;
    }

    private void readRecord(int type, int subtype) throws IOException {
        updates |= type == BGP4MP || type == BGP4MP_ET;
        if (type == TABLE_DUMP && (subtype == 1 || subtype == 2)) {
            readOldEntry(subtype == 1 ? ipv4 : ipv6);
        } else if (type == TABLE_DUMP_V2) {
            switch (subtype) {
                case PEER_INDEX_TABLE -> beginDump();
                case RIB_IPV4_UNICAST -> readRib(ipv4, 0);
                case RIB_IPV6_UNICAST -> readRib(ipv6, 0);
                case RIB_IPV4_UNICAST_ADDPATH -> readRib(ipv4, Integer.BYTES);
                case RIB_IPV6_UNICAST_ADDPATH -> readRib(ipv6, Integer.BYTES);
                default -> {} // Multicast and VPN routes do not say where a unicast address lies.
            }
        }
    }

    /** The collector's ID and the view's name tell one table from another. */
    private void beginDump() throws IOException {
        skip(Integer.BYTES);
        skip(number(2));
        view = HexFormat.of().formatHex(record, 0, position);
        ipv4.ofThisDump = null;
        ipv6.ofThisDump = null;
    }

    private void readRib(Family family, int pathIdOctets) throws IOException {
        skip(Integer.BYTES);
        int length = prefixLength(family);
        readPrefix((length + 7) / 8);
        long bestRank = Long.MIN_VALUE;
        int bestStart = 0;
        int bestEnd = 0;
        for (int entries = number(2); entries > 0; entries--) {
            skip(2 + Integer.BYTES + pathIdOctets); // The peer's index and the time.
            int start = skip(number(2));
            attributes.wrap(record, start, position, Integer.BYTES);
            long rank = attributes.rank();
            if (rank > bestRank) {
                bestRank = rank;
                bestStart = start;
                bestEnd = position;
            }
        }
        if (bestRank != Long.MIN_VALUE) {
            attributes.wrap(record, bestStart, bestEnd, Integer.BYTES);
            add(family, length);
        }
    }

    private void readOldEntry(Family family) throws IOException {
        skip(2 + 2); // The view and sequence numbers.
        readPrefix(family.addressOctets);
        int length = prefixLength(family);
        skip(1 + Integer.BYTES + family.addressOctets + 2); // The status, the time, and the peer's address and AS.
        int start = skip(number(2));
        attributes.wrap(record, start, position, 2);
        add(family, length);
    }

    private void add(Family family, int length) throws IOException {
        largeCommunities |= attributes.hasLargeCommunities();
        int route = attributes.addTo(lists, family == ipv6);
        family.in(view).add(Octets.i64(prefix, 0), Octets.i64(prefix, Long.BYTES), length, route);
    }

    private int prefixLength(Family family) throws IOException {
        int length = number(1);
        if (length > Byte.SIZE * family.addressOctets) {
            throw new IOException("a prefix has " + length + " bits");
        }
        return length;
    }

    private void readPrefix(int octets) throws IOException {
        Arrays.fill(prefix, (byte) 0);
        System.arraycopy(record, skip(octets), prefix, 0, octets);
    }

    private int number(int octets) throws IOException {
        return (int) Octets.unsigned(record, skip(octets), octets);
    }

    /** Returns where the skipped octets begin. */
    private int skip(int octets) throws IOException {
        if (octets > end - position) {
            throw new IOException("a record is shorter than its content");
        }
        position += octets;
        return position - octets;
    }
}
