package io.weir.cli.sum;

/** The places of what a flow adds to a sum. */
public final class Amounts {
    public static final int FLOWS = 0;
    public static final int PACKETS = 1;
    public static final int OCTETS = 2;
    public static final int WIDTH = 3;

    private Amounts() {}
}
