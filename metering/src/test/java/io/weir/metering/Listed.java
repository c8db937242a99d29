package io.weir.metering;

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
}
