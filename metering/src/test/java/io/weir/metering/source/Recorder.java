package io.weir.metering.source;

import io.weir.metering.Frame;
import io.weir.metering.FrameHandler;
import io.weir.metering.PacketSource;
import io.weir.testing.Await;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Keeps all that a source hands over. */
final class Recorder implements FrameHandler {
    final List<Seen> frames = new ArrayList<>();
    final Map<Integer, String> names = new LinkedHashMap<>();

    @Override
    public void onFrame(Frame frame) {
        frames.add(Seen.of(frame));
    }

    @Override
    public void onInterface(int interfaceIndex, String name) {
        names.put(interfaceIndex, name);
    }

    /** Polls to the end, having stopped a live source, and closes it. */
    Recorder drain(PacketSource source) throws IOException {
        try (source) {
            if (source.live()) {
                source.stop();
            }
            long total = frames.size();
            for (int count; (count = source.poll(this)) != PacketSource.END; ) {
                total += count;
                if (total != frames.size()) {
                    throw new AssertionError("polls reported " + total + " frames, but gave " + frames.size());
                }
            }
        }
        return this;
    }

    Recorder await(PacketSource source, int count) {
        Await.until(count + " frames", () -> source.poll(this) >= 0 && frames.size() >= count);
        return this;
    }
}
