package io.weir.metering.internal.capture.file;

import io.weir.metering.FrameHandler;
import io.weir.metering.PacketSource;
import io.weir.metering.internal.frames.FrameBatch;
import java.io.IOException;

/** One open capture of a {@link Merge}, and the frame at which it stands. Strands sort by that frame's time. */
final class Strand implements Comparable<Strand> {
    private static final long SECOND = 1_000_000_000;

    final CaptureReader reader;

    /** The place among the inputs, which decides between equal times. */
    final int rank;

    int index;
    int count;
    long time;

    Strand(CaptureReader reader, int rank) {
        this.reader = reader;
        this.rank = rank;
    }

    /** Reads the next batch in place of this one, and returns false at the capture's end. */
    boolean refill(FrameHandler names) throws IOException {
        do {
            count = reader.next(names);
        } while (count == 0);
        return count != PacketSource.END && moveTo(0);
    }

    /** Returns false behind the batch's last frame. */
    boolean moveTo(int frame) {
        index = frame;
        if (frame == count) {
            return false;
        }
        FrameBatch frames = reader.frames();
        time = frames.times[frame];
        // One frame that is dated years ahead must not hold back all behind it.
        if (frame + 1 < count && time - frames.times[frame + 1] > SECOND) {
            time = frames.times[frame + 1];
        }
        return true;
    }

    boolean precedes(long otherTime, int otherRank) {
        return time < otherTime || (time == otherTime && rank < otherRank);
    }

    @Override
    public int compareTo(Strand other) {
        return time != other.time ? Long.compare(time, other.time) : Integer.compare(rank, other.rank);
    }
}
