package io.weir.metering.internal.capture.file;

import io.weir.metering.FrameHandler;
import io.weir.metering.LinkType;
import io.weir.metering.PacketSource;
import io.weir.metering.internal.frames.FrameBatch;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * One open capture of a {@link Merge}, and the frame at which it stands. Strands sort by that frame's time.
 *
 * <p>One frame that is dated years ahead must not hold back all behind it, and only the next frame tells it from a
 * pause. So a batch's last frame is set aside if its time leaps, and becomes a batch of its own once the next is read.
 */
final class Strand implements Comparable<Strand> {
    private static final long SECOND = 1_000_000_000;

    private enum Aside {
        EMPTY,
        WAITING,
        CURRENT
    }

    final CaptureReader reader;

    /** The place among the inputs, which decides between equal times. */
    final int rank;

    int index;
    int count;
    long time;

    private Aside aside = Aside.EMPTY;
    private @Nullable FrameBatch asideFrame;
    private ByteBuffer asideOctets = ByteBuffer.allocate(0);

    // What the last read gave. It waits while the frame that was set aside goes first.
    private int found;
    private @Nullable IOException fault;

    Strand(CaptureReader reader, int rank) {
        this.reader = reader;
        this.rank = rank;
    }

    FrameBatch frames() {
        return aside == Aside.CURRENT ? asideFrame() : reader.frames();
    }

    /** The buffer in which the frames lie. */
    ByteBuffer octets() {
        return aside == Aside.CURRENT ? asideOctets : reader.octets();
    }

    /** Takes the next batch in place of this one, and returns false at the capture's end. */
    boolean refill(FrameHandler names) throws IOException {
        if (aside != Aside.CURRENT) {
            read(names);
        }
        if (aside == Aside.WAITING) {
            aside = Aside.CURRENT;
            index = 0;
            count = 1;
            long own = asideFrame().times[0];
            time = found == PacketSource.END ? own : likelyTime(own, reader.frames().times[0]);
            return true;
        } else if (fault != null) {
            throw fault;
        }
        aside = Aside.EMPTY;
        count = found;
        return count != PacketSource.END && (moveTo(0) || refill(names));
    }

    private void read(FrameHandler names) {
        try {
            do {
                found = reader.next(names);
            } while (found == 0);
        } catch (IOException e) {
            found = PacketSource.END;
            fault = e;
        }
    }

    /** Returns false if the batch has no more to give. */
    boolean moveTo(int frame) {
        index = frame;
        if (frame == count) {
            return false;
        }
        long[] times = reader.frames().times;
        if (frame + 1 < count) {
            time = likelyTime(times[frame], times[frame + 1]);
        } else if (times[frame] - time <= SECOND) {
            time = times[frame];
        } else {
            setAside(frame);
            return false;
        }
        return true;
    }

    /** A time is stray if the next frame goes back, unless that goes back beyond the frame before too. */
    private long likelyTime(long own, long next) {
        return own - next > SECOND && time - next <= SECOND ? next : own;
    }

    private void setAside(int frame) {
        FrameBatch frames = reader.frames();
        int length = frames.capturedLengths[frame];
        if (length > asideOctets.capacity()) {
            asideOctets = ByteBuffer.allocate(2 * Integer.highestOneBit(length));
        }
        asideOctets.put(0, reader.octets(), frames.offsets[frame], length);
        asideFrame().copy(frames, frame, 0);
        asideFrame().offsets[0] = 0;
        aside = Aside.WAITING;
    }

    private FrameBatch asideFrame() {
        if (asideFrame == null) {
            asideFrame = new FrameBatch(LinkType.ETHERNET, false);
        }
        return asideFrame;
    }

    /** Whether all frames of the batch come before this time. */
    boolean endsBefore(long limit) {
        long[] times = frames().times;
        for (int i = count - 1; i >= 0; i--) {
            if (times[i] >= limit) {
                return false;
            }
        }
        return true;
    }

    void handAllTo(FrameHandler handler) {
        frames().handTo(handler, octets(), count);
        time = frames().times[count - 1];
    }

    boolean precedes(long otherTime, int otherRank) {
        return time < otherTime || (time == otherTime && rank < otherRank);
    }

    @Override
    public int compareTo(Strand other) {
        return time != other.time ? Long.compare(time, other.time) : Integer.compare(rank, other.rank);
    }
}
