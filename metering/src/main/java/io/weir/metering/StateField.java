package io.weir.metering;

/**
 * A number of a stated width that an extension keeps for each direction of each flow. It starts at 0. A field of up to
 * 63 bits is unsigned, and one of 64 holds any {@code long}. It belongs to the extension's thread. Only Weir implements
 * it.
 */
public interface StateField {
    long get(Flow flow);

    /** Sets the field, or throws an {@link IllegalArgumentException} with its name if the value does not fit. */
    void set(Flow flow, long value);

    /** Adds an amount, which may be negative. A field of up to 63 bits stops at 0 and at its largest value. */
    void add(Flow flow, long amount);
}
