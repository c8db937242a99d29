package io.weir.testing;

import java.io.ByteArrayOutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** The parts of an MRT table dump, laid out as RFC 6396 and RFC 4271 have them. Join them with {@link #join}. */
public final class MrtDump {
    public static final int AS_SET = 1;
    public static final int AS_SEQUENCE = 2;
    public static final int AS_CONFED_SEQUENCE = 3;

    private MrtDump() {}

    /** Begins a dump of the view with this number, which has one peer. */
    public static byte[] peerIndex(int view) {
        byte[] peer = join(numbers(1, 2), numbers(4, 1), address("192.0.2.254"), numbers(4, 64496));
        return record(13, 1, numbers(4, 1), numbers(2, 1), numbers(1, 'a' + view), numbers(2, 1), peer);
    }

    /** The routes to a prefix such as "192.0.2.0/24", each given by its attributes. */
    public static byte[] rib(String prefix, byte[]... routes) {
        String[] parts = prefix.split("/", -1);
        return rib(address(parts[0]), Integer.parseInt(parts[1]), false, routes);
    }

    public static byte[] rib(byte[] address, int length, boolean pathIds, byte[]... routes) {
        byte[][] entries = new byte[routes.length][];
        for (int i = 0; i < routes.length; i++) {
            entries[i] = join(new byte[pathIds ? 10 : 6], numbers(2, routes[i].length), routes[i]);
        }
        return record(
                13,
                (address.length == 4 ? 2 : 4) + (pathIds ? 6 : 0),
                numbers(4, 0),
                numbers(1, length),
                Arrays.copyOf(address, (length + 7) / 8),
                numbers(2, routes.length),
                join(entries));
    }

    /** An IPv4 route of the older TABLE_DUMP, whose AS numbers have two octets. */
    public static byte[] oldEntry(String address, int length, byte[] attributes) {
        byte[] peer = join(address("192.0.2.254"), numbers(2, 64496));
        byte[] prefix = join(address(address), numbers(1, length, 1));
        return record(12, 1, new byte[4], prefix, new byte[4], peer, numbers(2, attributes.length), attributes);
    }

    public static byte[] record(int type, int subtype, byte[]... content) {
        byte[] body = join(content);
        return join(numbers(4, 1_700_000_000), numbers(2, type, subtype), numbers(4, body.length), body);
    }

    public static byte[] attribute(int type, byte[]... content) {
        byte[] value = join(content);
        boolean extended = value.length > 255;
        return join(numbers(1, extended ? 0x50 : 0x40, type), numbers(extended ? 2 : 1, value.length), value);
    }

    /** An AS_PATH of one sequence. */
    public static byte[] path(long... systems) {
        return attribute(2, segment(AS_SEQUENCE, 4, systems));
    }

    public static byte[] segment(int kind, int asOctets, long... systems) {
        return join(numbers(1, kind, systems.length), numbers(asOctets, systems));
    }

    /** NEXT_HOP, or for IPv6 the short MP_REACH_NLRI. */
    public static byte[] nextHop(String address) {
        byte[] octets = address(address);
        return octets.length == 4 ? attribute(3, octets) : attribute(14, numbers(1, octets.length), octets);
    }

    public static byte[] address(String literal) {
        try {
            return InetAddress.getByName(literal).getAddress();
        } catch (UnknownHostException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static byte[] numbers(int octetsEach, long... values) {
        ByteBuffer all = ByteBuffer.allocate(octetsEach * values.length);
        for (long value : values) {
            for (int i = octetsEach - 1; i >= 0; i--) {
                all.put((byte) (value >>> (Byte.SIZE * i)));
            }
        }
        return all.array();
    }

    public static byte[] join(byte[]... parts) {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        for (byte[] part : parts) {
            all.writeBytes(part);
        }
        return all.toByteArray();
    }
}
