package io.weir.paths.internal.route;

import io.weir.paths.internal.sample.FlowIdentity;

/** Hears of what may be a fault on a hop, but cannot be counted as one. It gets the names of the hop's points. */
public interface RouteDoubts {
    /** Both directions between two hosts pass the hop in the same order. */
    void sameOrderBothWays(String from, String to);

    /** Both points have seen a flow, and no packet of it at both. */
    void nothingMatches(String one, String other);

    /** A flow was last seen at the start of the hop, which others to its destination take. */
    void endsEarly(String from, String to, FlowIdentity flow);

    /** A flow takes the hop since this time, after many of its packets were last seen at the start. */
    void beginsLate(String from, String to, FlowIdentity flow, long since);

    /** A multicast flow has not reached the end of the hop since this time, though that point observes. */
    void absent(String from, String to, FlowIdentity flow, long since);
}
