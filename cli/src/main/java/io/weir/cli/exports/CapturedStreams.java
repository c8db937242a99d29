package io.weir.cli.exports;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;

/** The TCP streams of a capture, bounded in number and in memory. */
final class CapturedStreams {
    private static final int MAX_STREAMS = 16_384;
    private static final int MAX_WEIGHT = 32 << 20;

    /** More than a sender has in flight. What is missing behind so much was missed by the capture. */
    private static final int MAX_STREAM_WEIGHT = 8 << 20;

    private final Map<Endpoints, CapturedStream> leastRecentFirst = new LinkedHashMap<>(16, 0.75f, true);
    private final CapturedStream.Listener listener;
    private final Consumer<Endpoints> onNewConnection;
    private long weight;

    CapturedStreams(CapturedStream.Listener listener, Consumer<Endpoints> onNewConnection) {
        this.listener = listener;
        this.onNewConnection = onNewConnection;
    }

    /** Takes a segment, of whose payload the array holds the captured part. */
    void add(Endpoints key, int sequence, boolean syn, byte[] payload, int captured, int length) {
        int first = syn ? sequence + 1 : sequence;
        CapturedStream stream = leastRecentFirst.get(key);
        if (stream == null || (syn && first != stream.firstSequence)) {
            if (stream != null) {
                end(stream);
            }
            if (syn) {
                onNewConnection.accept(key);
            }
            stream = new CapturedStream(key.copy(), first, syn, listener);
            leastRecentFirst.put(stream.endpoints, stream);
        }
        weight -= stream.weight();
        stream.add(first, payload, captured, length);
        if (stream.weight() > MAX_STREAM_WEIGHT) {
            stream.skipGaps();
        }
        weight += stream.weight();
        while (leastRecentFirst.size() > MAX_STREAMS || weight > MAX_WEIGHT) {
            endOldest();
        }
    }

    void endAll() {
        while (!leastRecentFirst.isEmpty()) {
            endOldest();
        }
    }

    /** Its session stays, so the stream is taken up again if it goes on. */
    private void endOldest() {
        end(leastRecentFirst.values().iterator().next());
    }

    private void end(CapturedStream stream) {
        leastRecentFirst.remove(stream.endpoints);
        weight -= stream.weight();
        stream.end();
    }
}
