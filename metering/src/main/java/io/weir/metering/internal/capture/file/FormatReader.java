package io.weir.metering.internal.capture.file;

import io.weir.metering.FrameHandler;
import java.io.IOException;

/** Parses one capture format out of a {@link Window}. */
interface FormatReader {
    /** The most frames that one call hands over. */
    int BATCH = 4096;

    /**
     * Hands over the frames that are whole in the window. If there are none, it slides the window on and returns 0.
     *
     * @return the number of frames, or {@code PacketSource.END}
     */
    int read(FrameHandler handler) throws IOException;
}
