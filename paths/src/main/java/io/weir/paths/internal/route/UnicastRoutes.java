package io.weir.paths.internal.route;

import io.weir.paths.internal.count.Fate;
import io.weir.paths.internal.match.Passage;

/**
 * A unicast packet's hops are the pairs of points that saw it one after the other, whatever route it took. It is
 * missing only behind the last of them, on the hop that its flow's packets have been taking from there.
 */
final class UnicastRoutes {
    /** So many packets in a row may contradict a route before it changes. */
    static final int MOST_VOTES = 3;

    /** If more of a flow's first packets are missing, they may have gone another way. */
    private static final int FIRST_PACKETS = 16;

    private static final int LONGEST_ROUTE = 255;

    private final Tracks tracks;
    private final Ledger ledger;
    private final HostRoutes hosts;
    private final RouteDoubts doubts;

    UnicastRoutes(Tracks tracks, Ledger ledger, RouteDoubts doubts) {
        this.tracks = tracks;
        this.ledger = ledger;
        this.doubts = doubts;
        hosts = new HostRoutes(doubts);
    }

    /** Learns a route from a packet that is yet to be judged, so that those before it can be lost. */
    void foresee(Track from, long sent, Track to, long now) {
        if (leadsTo(to, from)) {
            return;
        }
        Leg leg = Leg.between(from, to, ledger);
        leg.delays.add((int) (now - sent));
        double shareBefore = (sent - from.firstAt) / (double) (from.latestAt - from.firstAt + 1);
        leg.knownSince = from.seen * shareBefore > FIRST_PACKETS ? sent : Long.MIN_VALUE;
        from.onward = leg;
        from.votes = 0;
        // Unless the point has only just begun to observe.
        if (leg.knownSince == sent && leg.endWouldHaveSeen(from.firstAt + (sent - from.firstAt) / 2)) {
            doubts.beginsLate(from.point.name, to.point.name, from.flow.key, sent);
        }
    }

    void judge(Passage packet) {
        putInOrder(packet);
        Track track = trackOf(packet, 0);
        Leg inbound = track.inbound;
        if (inbound != null && !reached(packet, inbound.from)) {
            inbound.appear(packet, 0);
        }
        for (int i = 1; i < packet.size(); i++) {
            Track next = trackOf(packet, i);
            Leg leg = track.onward != null && track.onward.to == next ? track.onward : Leg.between(track, next, ledger);
            leg.cross(packet, i - 1, i);
            if (track.onward == null || !RouteJudge.isLaterFragment(packet.tag(i))) {
                leg.to = next;
                next.inbound = leg;
                steer(track, leg, packet, packet.time(i - 1));
            }
            if (leg.looks < HostRoutes.LOOKS && !packet.hasRepeats() && packet.time(i) > packet.time(i - 1)) {
                leg.looks++;
                hosts.crossed(leg, packet.time(i - 1));
            }
            track = next;
        }
        Leg onward = track.onward;
        if (onward != null && !reached(packet, onward.to)) {
            onward.miss(packet, packet.size() - 1, true);
        } else if (track.legs == null && track.looks < HostRoutes.LOOKS) {
            track.looks++;
            int last = packet.size() - 1;
            if (!packet.hasRepeats() && !RouteJudge.isLaterFragment(packet.tag(last))) {
                hosts.ended(track, packet.time(last));
            }
        }
    }

    private void steer(Track track, Leg taken, Passage packet, long sent) {
        Leg expected = track.onward;
        if (expected == taken) {
            track.votes = Math.min(MOST_VOTES, track.votes + 1);
        } else if (expected == null || reached(packet, expected.to)) {
            track.onward = taken;
        } else if (expected.to.isActiveAt(sent) && !expected.endWouldHaveSeen(sent)) {
            // The point is still on the route, for all that is known.
            expected.count(Fate.UNMATCHED, sent);
        } else if (--track.votes < 0) {
            track.onward = taken;
            track.votes = 0;
        }
    }

    /** Where the times are equal, or a few packets contradict the route, the route decides the order. */
    private void putInOrder(Passage packet) {
        for (int i = 1; i < packet.size(); i++) {
            for (int at = i; at > 0 && isOutOfOrder(packet, at); at--) {
                packet.moveUp(at);
            }
        }
    }

    private boolean isOutOfOrder(Passage packet, int sighting) {
        Track before = trackOf(packet, sighting - 1);
        Track after = trackOf(packet, sighting);
        if ((before.onward != null && before.onward.to.point == after.point) || !leadsTo(after, before)) {
            return false;
        }
        if (packet.hasRepeats() || packet.time(sighting) == packet.time(sighting - 1)) {
            return true;
        }
        // Two, as the packet then confirms the route that it was made to fit.
        after.votes -= 2;
        if (after.votes < 0) {
            after.onward = null;
            after.votes = 0;
        }
        return after.onward != null;
    }

    private static boolean leadsTo(Track start, Track end) {
        Leg leg = start.onward;
        for (int hops = 0; leg != null && hops < LONGEST_ROUTE; hops++, leg = leg.to.onward) {
            if (leg.to.point == end.point) {
                return true;
            }
        }
        return false;
    }

    private boolean reached(Passage packet, Track track) {
        for (int i = 0; i < packet.size(); i++) {
            if (trackOf(packet, i).point == track.point) {
                return true;
            }
        }
        return false;
    }

    private Track trackOf(Passage packet, int sighting) {
        return tracks.of(packet.tag(sighting));
    }
}
