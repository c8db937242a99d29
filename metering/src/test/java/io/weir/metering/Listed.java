package io.weir.metering;

import io.weir.metering.internal.frames.FrameBatch;
import java.nio.ByteBuffer;
import java.util.List;

/** A source of frames that a test has made, a hundred a poll. */
final class Listed implements PacketSource {
    private final List<Frame> frames;
    private int next;

    Listed(List<Frame> frames) {
        this.frames = frames;
    }

    @Override
    public int poll(FrameHandler handler) {
        int count = Math.min(100, frames.size() - next);
        frames.subList(next, next + count).forEach(handler::onFrame);
        next += count;
        return count == 0 ? END : count;
    }

    /** The same frames in batches, as a capture hands them over. */
    PacketSource inBatches() {
        FrameBatch batch = new FrameBatch(LinkType.ETHERNET, false);
        ByteBuffer octets = ByteBuffer.allocate(1 << 18);
        return handler -> {
            int first = next;
            int count = poll(frame -> {});
            octets.clear();
            for (int i = 0; i < count; i++) {
                Frame frame = frames.get(first + i);
                batch.set(i, octets.position(), frame.capturedLength(), frame.wireLength(), frame.timeNanos());
                batch.observedOn(i, frame.linkType(), frame.interfaceIndex(), frame.direction());
                octets.put(frame.buffer().slice(frame.offset(), frame.capturedLength()));
            }
            batch.handTo(handler, octets, Math.max(0, count));
            return count;
        };
    }
}
