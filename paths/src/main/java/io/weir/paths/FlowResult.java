package io.weir.paths;

import org.jspecify.annotations.Nullable;

/**
 * One flow on one hop in one interval. Immutable.
 *
 * @param flow its key at the hop's start
 * @param translated its key at the hop's end if NAT changed it, or else null
 * @param summary what became of its packets
 */
public record FlowResult(PathFlow flow, @Nullable PathFlow translated, PathSummary summary) {}
