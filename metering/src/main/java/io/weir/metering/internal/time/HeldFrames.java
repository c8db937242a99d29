package io.weir.metering.internal.time;

import io.weir.metering.DropReason;
import io.weir.metering.Frame;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** Copies of the frames that wait for their times to be judged. The copies are used again. */
final class HeldFrames {
    private static final int MOST_OCTETS = 4 << 20;
    private static final int USUAL_FRAME = 2048;

    private final List<Frame> frames = new ArrayList<>();
    private int size;
    private int octets;

    int size() {
        return size;
    }

    boolean isFull() {
        return octets >= MOST_OCTETS;
    }

    Frame get(int index) {
        return frames.get(index);
    }

    long firstTime() {
        return get(0).timeNanos();
    }

    long lastTime() {
        return get(size - 1).timeNanos();
    }

    void add(Frame frame, long time) {
        if (size == frames.size()) {
            frames.add(new Frame());
        }
        Frame copy = frames.get(size++);
        int length = frame.capturedLength();
        ByteBuffer buffer = copy.buffer();
        if (buffer.capacity() < length || buffer.capacity() > Math.max(USUAL_FRAME, 2 * length)) {
            buffer = ByteBuffer.allocate(Math.max(USUAL_FRAME, length));
        }
        octets += buffer.capacity();
        frame.buffer().get(frame.offset(), buffer.array(), 0, length);
        copy.wrap(buffer, 0, length)
                .wireLength(frame.wireLength())
                .linkType(frame.linkType())
                .timeNanos(time)
                .observedOn(frame.interfaceIndex(), frame.direction())
                .stacked(frame.stacked());
        if (frame.strippedVlan() >= 0) {
            copy.strippedVlan(frame.strippedVlan());
        }
        for (int i = 0; i < frame.egressCount(); i++) {
            copy.forwardedTo(frame.egressInterface(i), frame.transitNanos(i));
        }
        DropReason reason = frame.dropReason();
        if (reason != null) {
            copy.dropped(reason);
        }
    }

    void clear() {
        size = 0;
        octets = 0;
    }
}
