package io.weir.cli.sum;

/** The places of what a flow adds to a sum: its counts as they are, and then multiplied by its sampling rate. */
public final class Amounts {
    public static final int FLOWS = 0;
    public static final int PACKETS = 1;
    public static final int OCTETS = 2;
    static final int SCALED_PACKETS = 3;
    static final int SCALED_OCTETS = 4;
    public static final int WIDTH = 5;

    private Amounts() {}

    /** Where a count lies when estimates are wanted. Flows are never scaled, as no rate tells how many were missed. */
    public static int scaled(int count) {
        return count == FLOWS ? FLOWS : count + SCALED_PACKETS - PACKETS;
    }
}
