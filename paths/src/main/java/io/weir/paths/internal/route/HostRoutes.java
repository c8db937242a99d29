package io.weir.paths.internal.route;

import io.weir.paths.internal.sample.FlowIdentity;
import org.jspecify.annotations.Nullable;

/**
 * Notices what no flow shows by itself, but only beside the others of its hosts. It remembers a bounded
 * number of their hops, and so gives reasons for doubt and never a count.
 */
final class HostRoutes {
    /** So many of a flow's packets are looked at on each hop, which keeps long flows cheap. */
    static final int LOOKS = 16;

    private static final int SLOTS = 1 << 12;

    private final @Nullable Leg[] legs = new Leg[SLOTS];
    private final @Nullable Leg[] byDestination = new Leg[SLOTS];
    private final RouteDoubts doubts;

    HostRoutes(RouteDoubts doubts) {
        this.doubts = doubts;
    }

    /** Notes a packet that crossed a leg. */
    void crossed(Leg leg, long sent) {
        int orientation = Integer.signum(leg.from.flow.key.orientation());
        if (orientation == 0) {
            return;
        }
        legs[slot(leg.from, orientation)] = leg;
        byDestination[slot(leg.from)] = leg;
        Leg opposite = find(leg.from, -orientation, sent);
        if (opposite != null && opposite.to.point == leg.to.point) {
            doubts.sameOrderBothWays(leg.from.point.name, leg.to.point.name);
        }
    }

    /** Notes a packet whose flow has never got past this track. */
    void ended(Track track, long sent) {
        Leg others = byDestination[slot(track)];
        if (others != null
                && others.from.flow.key.destination() == track.flow.key.destination()
                && isInUse(others, track, sent)
                && others.endWouldHaveSeen(sent)) {
            doubts.endsEarly(track.point.name, others.to.point.name, track.flow.key);
        }
    }

    private @Nullable Leg find(Track track, int orientation, long now) {
        Leg leg = legs[slot(track, orientation)];
        return leg != null
                        && leg.from.flow.key.hosts() == track.flow.key.hosts()
                        && Integer.signum(leg.from.flow.key.orientation()) == orientation
                        && isInUse(leg, track, now)
                ? leg
                : null;
    }

    private static boolean isInUse(Leg leg, Track beside, long now) {
        return leg.from.point == beside.point && leg.from.onward == leg && leg.to.isActiveAt(now);
    }

    private static int slot(Track track) {
        return (int) FlowIdentity.mix(track.flow.key.destination() + track.point.index) & (SLOTS - 1);
    }

    private static int slot(Track track, int orientation) {
        return (int) FlowIdentity.mix(track.flow.key.hosts() + 4L * track.point.index + orientation) & (SLOTS - 1);
    }
}
