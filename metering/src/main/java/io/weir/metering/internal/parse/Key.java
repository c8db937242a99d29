package io.weir.metering.internal.parse;

import io.weir.metering.Direction;

/**
 * How a flow key's small parts are packed into two words, so that a look-up compares words and not fields.
 *
 * <pre>
 * kind:  gap 1 | wide 1 | unused 4 | direction 2 | vlanId 12 | flags 4 | protocol 8 | source port 16 | destination port 16
 * place: customer VLAN 12 | bottom MPLS label 20 | interface 32
 * </pre>
 *
 * <p>ICMP keeps its type and code as the source port, and those of its answer as the destination port. Swapping the
 * ports then reverses any key.
 */
public final class Key {
    public static final int ICMP = 1;
    public static final int TCP = 6;
    public static final int UDP = 17;
    public static final int ICMPV6 = 58;

    public static final long PORTS = 0xffff_ffffL;
    public static final int PROTOCOL_SHIFT = 32;
    public static final long PROTOCOL = 0xffL << PROTOCOL_SHIFT;
    public static final long IPV6 = 1L << 40;
    public static final long TWO_TAGS = 1L << 41;
    public static final long LABELLED = 1L << 42;
    public static final int VLAN_SHIFT = 44;
    public static final long VLAN = 0xfffL << VLAN_SHIFT;
    public static final int DIRECTION_SHIFT = 56;
    public static final long DIRECTION = 3L << DIRECTION_SHIFT;

    /** Set in rows and entries whose addresses do not fit one word. See {@link Row}. The bit above marks a gap. */
    public static final long WIDE = 1L << 62;

    public static final long INTERFACE = 0xffff_ffffL;
    public static final int LABEL_SHIFT = 32;
    public static final long LABEL = 0xf_ffffL << LABEL_SHIFT;
    public static final int CUSTOMER_VLAN_SHIFT = 52;
    public static final long CUSTOMER_VLAN = 0xfffL << CUSTOMER_VLAN_SHIFT;

    private static final Direction[] DIRECTIONS = Direction.values();

    private Key() {}

    public static int protocol(long kind) {
        return (int) (kind >>> PROTOCOL_SHIFT) & 0xff;
    }

    public static boolean isIcmp(long kind) {
        return protocol(kind) == ((kind & IPV6) == 0 ? ICMP : ICMPV6);
    }

    public static int sourcePort(long kind) {
        return isIcmp(kind) ? 0 : (int) kind >>> 16;
    }

    public static int destinationPort(long kind) {
        return isIcmp(kind) ? 0 : (int) kind & 0xffff;
    }

    public static int icmpTypeCode(long kind) {
        return isIcmp(kind) ? (int) kind >>> 16 : -1;
    }

    public static int vlanId(long kind) {
        return (int) (kind >>> VLAN_SHIFT) & 0xfff;
    }

    public static Direction direction(long kind) {
        return DIRECTIONS[(int) (kind >>> DIRECTION_SHIFT) & 3];
    }

    @SuppressWarnings("EnumOrdinal") // The number never leaves the process.
    public static long of(Direction direction) {
        return (long) direction.ordinal() << DIRECTION_SHIFT;
    }

    public static long swapPorts(long kind) {
        return (kind & ~PORTS) | Integer.toUnsignedLong(Integer.rotateLeft((int) kind, 16));
    }
}
