package io.weir.paths.internal.route;

import io.weir.paths.internal.match.Passage;
import io.weir.paths.internal.sample.Vantage;
import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Compares each point that gets a multicast flow with its parent: the one that was stated, or else the first to see
 * the flow. A receiver can lose packets only between two that it got, as it may have left or not yet joined.
 */
final class MulticastTrees {
    /**
     * What a receiver misses for this long before its first packet is unmatched, and the rest not counted. It is less
     * than either default window, so that files and a listener agree.
     */
    private static final long BEFORE_JOINING = 1_500_000;

    /** A receiver that misses a flow for this long, and more than a few of its packets, is reported. */
    private static final long NOTABLE_ABSENCE = 1_000_000;

    private final Tracks tracks;
    private final Ledger ledger;
    private final Map<String, List<String>> stated;
    private final RouteDoubts doubts;
    private long number;

    MulticastTrees(Tracks tracks, Ledger ledger, Map<String, List<String>> stated, RouteDoubts doubts) {
        this.doubts = doubts;
        this.tracks = tracks;
        this.ledger = ledger;
        this.stated = stated;
    }

    /** Returns false, and counts nothing, if some point knows the packet only by another flow's key. */
    boolean judge(TrackedFlow flow, Passage packet) {
        number++;
        for (int i = 0; i < packet.size(); i++) {
            Track seen = tracks.of(packet.tag(i));
            Track track = seen.flow == flow ? seen : flow.trackAt(seen.point);
            if (track == null) {
                return false;
            }
            track.lastPacket = number;
            track.sighting = i;
        }
        Track root = chooseRoot(flow, packet);
        if (flow.treeChanged) {
            grow(flow, root, packet.start());
        }
        for (int i = 0; i < flow.tracks.size(); i++) {
            if (flow.tracks.get(i).lastPacket == number) {
                markAncestors(flow.tracks.get(i));
            }
        }
        for (int i = 0; i < flow.tracks.size(); i++) {
            Leg leg = flow.tracks.get(i).inbound;
            if (leg != null) {
                count(leg, packet);
            }
        }
        return true;
    }

    private void count(Leg leg, Passage packet) {
        boolean sent = leg.from.lastPacket == number;
        Track to = leg.to;
        if (to.lastPacket == number) {
            to.missedInRow = 0;
            if (sent) {
                leg.cross(packet, leg.from.sighting, to.sighting);
            } else {
                leg.appear(packet, to.sighting);
                to.flow.treeChanged |= !leg.from.isActiveAt(packet.start());
            }
        } else if (sent && to.isActiveAt(packet.start()) && packet.start() + BEFORE_JOINING >= to.firstAt) {
            long time = packet.time(leg.from.sighting);
            boolean member =
                    !leg.delays.isEmpty() && to.wasMember(time + leg.delays.least(), time + leg.delays.greatest());
            leg.miss(packet, leg.from.sighting, member && to.lastPacketBehind != number);
            if (!member && time > to.firstAt && to.lastPacketBehind != number && leg.endWouldHaveSeen(time)) {
                noteAbsence(leg, time);
            }
        }
    }

    private void noteAbsence(Leg leg, long sent) {
        Track to = leg.to;
        if (to.missedInRow++ == 0) {
            to.missingSince = sent;
        } else if (to.missedInRow > Vantage.USUAL_TAIL && sent - NOTABLE_ABSENCE >= to.missingSince) {
            doubts.absent(leg.from.point.name, to.point.name, to.flow.key, to.missingSince);
            to.missingSince = Long.MAX_VALUE;
        }
    }

    private void markAncestors(Track track) {
        for (Leg leg = track.inbound; leg != null && leg.from.lastPacketBehind != number; leg = leg.from.inbound) {
            leg.from.lastPacketBehind = number;
        }
    }

    private Track chooseRoot(TrackedFlow flow, Passage packet) {
        Track first = tracks.of(packet.tag(0));
        Track root = flow.root;
        if (root == first) {
            flow.rootVotes = Math.min(UnicastRoutes.MOST_VOTES, flow.rootVotes + 1);
        } else if (root == null || !root.isActiveAt(packet.start()) || isOutrun(root, first, packet)) {
            flow.root = first;
            flow.rootVotes = 0;
            flow.treeChanged = true;
            return first;
        }
        return root;
    }

    private boolean isOutrun(Track root, Track first, Passage packet) {
        if (root.lastPacket != number || packet.hasRepeats() || packet.time(root.sighting) == packet.time(0)) {
            return false;
        }
        boolean newcomer = first.inbound == null || first.inbound.delays.isEmpty();
        return newcomer || --root.flow.rootVotes < 0;
    }

    /** Gives each track that has seen the flow the leg from its parent. */
    private void grow(TrackedFlow flow, Track root, long now) {
        flow.treeChanged = false;
        // With clocks that are off, the stated top of the tree may not be the first to see a packet.
        Set<Track> above = new HashSet<>();
        Track top = root;
        while (top != null && above.add(top)) {
            Track parent = statedParent(top, now);
            if (parent == null) {
                break;
            }
            top = above.contains(parent) ? null : parent;
        }
        top = top == null ? root : top;
        for (Track track : flow.tracks) {
            Track parent = statedParent(track, now);
            track.inbound =
                    track == top || track.seen == 0 ? null : Leg.between(parent == null ? top : parent, track, ledger);
        }
    }

    /** The nearest of a point's stated ancestors that has seen the flow lately. */
    private @Nullable Track statedParent(Track track, long now) {
        Set<String> visited = new HashSet<>(List.of(track.point.name));
        Queue<String> names = new ArrayDeque<>(stated.getOrDefault(track.point.name, List.of()));
        for (String name = names.poll(); name != null; name = names.poll()) {
            if (!visited.add(name)) {
                continue;
            }
            for (Track other : track.flow.tracks) {
                if (other.isActiveAt(now) && other.point.name.equals(name)) {
                    return other;
                }
            }
            names.addAll(stated.getOrDefault(name, List.of()));
        }
        return null;
    }
}
