package io.weir.stages.internal.routes;

/** All that one reading of a file gave. Immutable. */
public final class RouteTable {
    /** What the routes say beside their origin, which decides the fields that a flow gains. */
    enum Detail {
        NONE,
        BGP,
        BGP_WITH_LARGE_COMMUNITIES
    }

    final PrefixIndex ipv4;
    final PrefixIndex ipv6;
    final IntLists lists;
    final Detail detail;

    RouteTable(PrefixList ipv4, PrefixList ipv6, IntLists lists, Detail detail) {
        lists.seal();
        this.ipv4 = new PrefixIndex(ipv4, lists);
        this.ipv6 = new PrefixIndex(ipv6, lists);
        this.lists = lists;
        this.detail = detail;
    }

    public int prefixes() {
        return ipv4.size() + ipv6.size();
    }
}
