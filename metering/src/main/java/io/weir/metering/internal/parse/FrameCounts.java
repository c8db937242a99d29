package io.weir.metering.internal.parse;

/**
 * Where frames ended, each in one counter. One thread writes them. Others read them without a lock, which may show
 * them a moment late and costs the packet path nothing.
 */
public final class FrameCounts {
    public long metered;
    public long notIp;
    public long malformed;
    public long unselected;
    public long copies;

    /** Outgoing frames, among those above, that copy matching may have judged wrongly. */
    public long uncertainMatches;

    /** The frames that were not IP or malformed once more, by their reasons. */
    public final SkipCounts skipped = new SkipCounts();
}
