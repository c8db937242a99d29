package io.weir.metering.internal.capture.live;

import io.weir.metering.FrameHandler;
import io.weir.metering.internal.capture.system.Device;
import io.weir.metering.internal.frames.FrameBatchHandler;
import java.io.IOException;

/** Announces interfaces as their first frames turn up, since under {@code any} they may appear at any time. */
final class InterfaceNames {
    /** Indexes are handed out in order, so they seldom share a slot. If they do, they are announced again. */
    private final int[] announced = new int[4096];

    void announce(int index, FrameHandler handler) throws IOException {
        int slot = index & (announced.length - 1);
        if (announced[slot] != index) {
            announced[slot] = index;
            String name = Device.nameOf(index);
            handler.onInterface(index, name);
            if (!name.isEmpty() && handler instanceof FrameBatchHandler meter) {
                meter.onLayer(index, Device.isUpper(name));
            }
        }
    }
}
