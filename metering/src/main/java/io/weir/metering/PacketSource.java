package io.weir.metering;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;

/** Where a meter's frames come from: captures, interfaces or a generator. One thread polls it, and then closes it. */
public interface PacketSource extends Closeable {
    /** What {@link #poll} returns when no frame will ever follow. */
    int END = -1;

    /**
     * Hands over the frames that are ready, a few thousand at most. A live source waits no longer than 100 ms for one.
     *
     * @return how many there were, or {@link #END}
     * @throws IOException if the source is broken, once all frames before the fault have been handed over
     */
    int poll(FrameHandler handler) throws IOException;

    /** Whether frames arrive in real time, so that the meter must run a timer and must never wait. */
    default boolean live() {
        return false;
    }

    /** Stops observing. Later polls hand over what was observed until now, and then return {@link #END}. */
    default void stop() throws IOException {}

    /** Frames that were lost so far before they could be handed over. */
    default long kernelDrops() {
        return 0;
    }

    /** Since when a live source has been capturing, in nanoseconds since 1970. With 0 it is taken to start when polled. */
    default long capturingSince() {
        return 0;
    }

    /**
     * Divides the frames among sources that separate threads can poll, keeping both directions of a flow together. It
     * is called before the first poll, and closing this source closes them all.
     *
     * @return {@code count} sources, or only this one if it cannot be divided
     */
    default List<PacketSource> fanOut(int count) throws IOException {
        return List.of(this);
    }

    @Override
    default void close() throws IOException {}
}
