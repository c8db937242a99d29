package io.weir.metering.internal.frames;

import io.weir.metering.FrameHandler;

/** A handler that can take many frames in one call. A source need not know: see {@link FrameBatch#handTo}. */
public interface FrameBatchHandler extends FrameHandler {
    /** Takes frames, which are only borrowed until this returns. It may drop some from the batch. */
    void onFrames(FrameBatch frames);

    /** Says whether an interface lies on top of others, as a bridge, bond or VLAN device does. */
    default void onLayer(int interfaceIndex, boolean isUpper) {}
}
