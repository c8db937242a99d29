package io.weir.metering;

/** 64 bits that an extension keeps in each flow. It belongs to the extension's thread. Only Weir implements it. */
public interface Word {
    long get(Flow flow);

    void set(Flow flow, long value);

    void add(Flow flow, long amount);
}
