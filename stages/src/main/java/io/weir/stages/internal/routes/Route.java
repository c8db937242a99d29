package io.weir.stages.internal.routes;

/** A route is one of the {@link IntLists}. These are the positions of its values. */
final class Route {
    /** The AS that originates the prefix, or 0. */
    static final int ORIGIN_AS = 0;

    /** A list of one word for IPv4, of four for IPv6, or of none. */
    static final int NEXT_HOP = 1;

    static final int AS_PATH = 2;

    /** 1 if the path holds the members of an AS_SET, which have no order. */
    static final int HAS_SET = 3;

    static final int COMMUNITIES = 4;

    /** A list with three words for each. */
    static final int LARGE_COMMUNITIES = 5;

    /** Two words that compare as one long; the route with the greater is preferred. */
    static final int RANK = 6;

    static final int SIZE = 8;

    private Route() {}

    static long rank(IntLists lists, int route) {
        return ((long) lists.get(route, RANK) << Integer.SIZE) | Integer.toUnsignedLong(lists.get(route, RANK + 1));
    }
}
