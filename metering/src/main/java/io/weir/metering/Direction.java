package io.weir.metering;

/** Which way a frame crossed the interface on which it was observed. */
public enum Direction {
    UNKNOWN,
    INGRESS,
    EGRESS
}
