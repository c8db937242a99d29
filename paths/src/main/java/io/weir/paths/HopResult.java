package io.weir.paths;

import java.util.List;

/**
 * One hop in one interval. Immutable.
 *
 * @param from the name of the point at its start
 * @param to the name of the point at its end
 * @param summary what became of the packets of all flows
 * @param flows those with the most lost packets first, and then the most matched; empty unless they were
 *     {@linkplain PathMatcher.Builder#flows asked for}
 */
public record HopResult(String from, String to, PathSummary summary, List<FlowResult> flows) {
    public HopResult {
        flows = List.copyOf(flows);
    }
}
