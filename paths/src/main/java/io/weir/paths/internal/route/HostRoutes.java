package io.weir.paths.internal.route;

import io.weir.paths.internal.sample.FlowIdentity;
import org.jspecify.annotations.Nullable;

/**
 * Notices what no flow shows by itself, but only beside the others between the same two hosts. It remembers a bounded
 * number of their hops, and so gives reasons for doubt and never a count.
 */
public final class HostRoutes {
    /** So many of a flow's packets are looked at on each hop, which keeps long flows cheap. */
    static final int LOOKS = 16;

    private static final int SLOTS = 1 << 12;

    /** Takes the names of a hop's points. */
    public interface Doubts {
        /** Both directions between two hosts pass the hop in the same order. */
        void sameOrderBothWays(String from, String to);

        /** A flow was last seen at the start of the hop, which others between its hosts take. */
        void endsEarly(String from, String to);
    }

    private final @Nullable Leg[] legs = new Leg[SLOTS];
    private final Doubts doubts;

    HostRoutes(Doubts doubts) {
        this.doubts = doubts;
    }

    /** Notes a packet that crossed a leg. */
    void crossed(Leg leg, long sent) {
        int orientation = Integer.signum(leg.from.flow.key.orientation());
        if (orientation == 0) {
            return;
        }
        legs[slot(leg.from, orientation)] = leg;
        Leg opposite = find(leg.from, -orientation, sent);
        if (opposite != null && opposite.to.point == leg.to.point) {
            doubts.sameOrderBothWays(leg.from.point.name, leg.to.point.name);
        }
    }

    /** Notes a packet whose flow has never got past this track. */
    void ended(Track track, long sent) {
        Leg others = find(track, Integer.signum(track.flow.key.orientation()), sent);
        if (others != null && others.endWouldHaveSeen(sent)) {
            doubts.endsEarly(track.point.name, others.to.point.name);
        }
    }

    private @Nullable Leg find(Track track, int orientation, long now) {
        Leg leg = legs[slot(track, orientation)];
        return leg != null
                        && leg.from.point == track.point
                        && leg.from.flow.key.hosts() == track.flow.key.hosts()
                        && Integer.signum(leg.from.flow.key.orientation()) == orientation
                        && leg.from.onward == leg
                        && leg.to.isActiveAt(now)
                ? leg
                : null;
    }

    private static int slot(Track track, int orientation) {
        return (int) FlowIdentity.mix(track.flow.key.hosts() + 4L * track.point.index + orientation) & (SLOTS - 1);
    }
}
