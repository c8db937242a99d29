package io.weir.metering.internal.parse;

/**
 * Answers that are all ones for "yes" and zero for "no". Traffic mixes tags and protocols at random, and a mispredicted
 * branch costs as much as parsing a frame, so the loops over a batch choose with these.
 */
public final class Masks {
    private Masks() {}

    /** For values of up to 31 bits. */
    public static int equal(int a, int b) {
        return ((a ^ b) - 1) >> 31;
    }

    public static int isZero(long value) {
        return (int) (~(value | -value) >> 63);
    }
}
