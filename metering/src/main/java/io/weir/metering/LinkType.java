package io.weir.metering;

/** The usual link types of a {@link Frame}, by their numbers in capture files. */
public final class LinkType {
    /** BSD loopback, with the address family in the writer's byte order. */
    public static final int NULL = 0;

    /** Ethernet II and IEEE 802.3. */
    public static final int ETHERNET = 1;

    /** PPP, with or without its address and control octets. */
    public static final int PPP = 9;

    /** IPv4 or IPv6 with no link header. */
    public static final int RAW = 101;

    /** Linux cooked capture. */
    public static final int LINUX_SLL = 113;

    /** Linux cooked capture with an interface index. */
    public static final int LINUX_SLL2 = 276;

    private LinkType() {}
}
