package io.weir.paths.internal.route;

import io.weir.paths.internal.match.Gatherer;
import io.weir.paths.internal.match.Passage;
import io.weir.paths.internal.sample.SampleSeries;
import java.util.List;
import java.util.Map;

/** Hands each packet to the rules for unicast or for multicast, unless its flow is being shed. */
public final class RouteJudge implements Gatherer.Judge {
    private final Tracks tracks;
    private final UnicastRoutes unicast;
    private final MulticastTrees multicast;
    private long shed;

    /** @param parents for a point's name, those of the points from which it is stated to get multicast */
    public RouteJudge(Tracks tracks, Ledger ledger, Map<String, List<String>> parents, RouteDoubts doubts) {
        this.tracks = tracks;
        unicast = new UnicastRoutes(tracks, ledger, doubts);
        multicast = new MulticastTrees(tracks, ledger, parents, doubts);
    }

    /** The samples that were held, and then left out with their flow. */
    public long shed() {
        return shed;
    }

    @Override
    public long scope(int tag) {
        Track track = tracks.of(tag);
        return isLaterFragment(tag) ? track.scopeOfLaterFragments : track.scope;
    }

    @Override
    public int point(int tag) {
        return tracks.of(tag).point.index;
    }

    @Override
    public void foresee(int earlierTag, long earlierTime, int tag, long time) {
        Track from = tracks.of(earlierTag);
        Track to = tracks.of(tag);
        if (from.point == to.point) {
            return;
        }
        to.latestSharedAt = time;
        from.latestSharedAt = Math.max(from.latestSharedAt, earlierTime);
        Leg onward = from.onward;
        if (onward == null && !from.flow.multicast && time > earlierTime && !isLaterFragment(tag)) {
            unicast.foresee(from, earlierTime, to, time);
        } else if (onward != null && onward.to == to && onward.delays.isSparse()) {
            onward.delays.add((int) (time - earlierTime));
        }
    }

    @Override
    public void judge(Passage packet) {
        TrackedFlow flow = tracks.of(packet.tag(0)).flow;
        boolean isShed = false;
        for (int i = 0; i < packet.size(); i++) {
            Track track = tracks.of(packet.tag(i));
            track.held--;
            isShed |= track.flow.shedUntil >= packet.start();
        }
        if (isShed) {
            shed += packet.size();
            packet.taint();
            return;
        }
        flow.unrouted += flow.unrouted < 0 ? 0 : 1;
        if (!flow.multicast || !multicast.judge(flow, packet)) {
            unicast.judge(packet);
        }
    }

    static boolean isLaterFragment(int tag) {
        return (tag & SampleSeries.PART_MASK) == SampleSeries.LATER_FRAGMENT;
    }
}
