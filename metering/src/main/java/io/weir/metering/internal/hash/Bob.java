package io.weir.metering.internal.hash;

/** The hash function of RFC 5475 appendix A.2, in 32-bit words. */
final class Bob {
    private static final int BLOCK = 12;
    private static final int GOLDEN_RATIO = 0x9e3779b9;

    private int a;
    private int b;
    private int c;
    private int length;

    Bob start(int initialValue) {
        a = GOLDEN_RATIO;
        b = GOLDEN_RATIO;
        c = initialValue;
        length = 0;
        return this;
    }

    /** Takes twelve octets, as little-endian words. */
    void add(int first, int second, int third) {
        int x = a + first;
        int y = b + second;
        int z = c + third;
        x = (x - y - z) ^ (z >>> 13);
        y = (y - z - x) ^ (x << 8);
        z = (z - x - y) ^ (y >>> 13);
        x = (x - y - z) ^ (z >>> 12);
        y = (y - z - x) ^ (x << 16);
        z = (z - x - y) ^ (y >>> 5);
        a = (x - y - z) ^ (z >>> 3);
        b = (y - z - a) ^ (a << 10);
        c = (z - a - b) ^ (b >>> 15);
        length += BLOCK;
    }

    /** Takes a last block, and gives the hash. */
    int finish(int first, int second, int third) {
        add(first, second, third);
        return c;
    }

    /** Takes the rest of the input, and gives the hash. */
    int finish(Slice rest) {
        int total = length + rest.length();
        for (int at = 0; at <= rest.length(); at += BLOCK) {
            int third = rest.word(at + 8);
            add(rest.word(at), rest.word(at + 4), rest.length() - at >= BLOCK ? third : (third << 8) + total);
        }
        return c;
    }
}
