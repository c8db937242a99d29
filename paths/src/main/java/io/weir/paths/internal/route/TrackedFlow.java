package io.weir.paths.internal.route;

import io.weir.paths.internal.sample.FlowIdentity;
import io.weir.paths.internal.sample.Vantage;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A flow, with a track for each point that has seen it under this key. */
final class TrackedFlow {
    final FlowIdentity key;
    final long hash;
    final boolean multicast;
    final List<Track> tracks = new ArrayList<>(2);

    /** Its packets up to this time are not judged, as some of their samples were refused. */
    long shedUntil;

    /** Its packets that are on no hop, or -1 once it has a hop. */
    long unrouted;

    /** The first point to see a multicast flow. */
    @Nullable
    Track root;

    int rootVotes;

    /** Whether the tracks' parents must be worked out again. */
    boolean treeChanged;

    TrackedFlow(FlowIdentity key, long hash, long shedUntil) {
        this.key = key;
        this.hash = hash;
        this.shedUntil = shedUntil;
        multicast = key.isMulticast();
    }

    @Nullable
    Track trackAt(Vantage point) {
        for (int i = 0; i < tracks.size(); i++) {
            if (tracks.get(i).point == point) {
                return tracks.get(i);
            }
        }
        return null;
    }
}
