package io.weir.metering.internal.capture.file;

import io.weir.metering.FrameHandler;
import io.weir.metering.internal.frames.FrameBatch;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Parses one capture format out of a {@link Window}. */
interface FormatReader {
    /** Says that another capture begins at the window's start, as where files were joined with {@code cat}. */
    int JOINED = -2;

    /** The batch that the other methods fill. */
    FrameBatch frames();

    /** Fills the batch with the ordinary frames that follow whole in the window, and returns how many. */
    int findFrames();

    /**
     * Deals with whatever made {@link #findFrames} find none. This may wait for the input, and slide the window on.
     *
     * @param names hears of the capture's interfaces
     * @return the number of frames now in the batch, {@link #JOINED} or {@code PacketSource.END}
     */
    int advance(FrameHandler names) throws IOException;

    /** How many packets the capture has said so far that its writer lost. */
    default long lostPackets() {
        return 0;
    }

    /** The first damage that was stepped over. */
    default @Nullable CaptureFault skipped() {
        return null;
    }
}
