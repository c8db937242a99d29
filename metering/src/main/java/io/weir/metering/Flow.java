package io.weir.metering;

import org.jspecify.annotations.Nullable;

/**
 * One direction of a flow's current record, as an extension sees it. It is borrowed: valid only on the thread and
 * during the call that received it. Only Weir implements this interface.
 */
public interface Flow extends FlowKey {
    /** Packets in this direction, the one being seen included. */
    long packets();

    long octets();

    /** The earliest packet time in either direction, in nanoseconds since 1970. */
    long startNanos();

    /** The latest packet time in either direction. */
    long endNanos();

    /** The initiator's direction, which without biflows is this one. State that both directions share is kept there. */
    Flow forward();

    /** The responder's direction, which may have no packets; null unless the meter makes biflows. */
    @Nullable
    Flow reverse();

    boolean isReverse();

    /**
     * The most octets that one item of a splittable list may take in this record, beside all that the meter and the other
     * extensions repeat in each part of it. A larger item would cost the record. The caller's own lists and strings count
     * as empty, and the result may be negative.
     *
     * @throws IllegalStateException outside {@link FlowExtension#write}
     */
    default int roomForItem() {
        throw new IllegalStateException("only a meter's own flows know their room");
    }
}
