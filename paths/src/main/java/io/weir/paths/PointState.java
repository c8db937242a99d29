package io.weir.paths;

/** What an observation point did at some time. Where it cannot have seen a packet, that is unmatched and not lost. */
public enum PointState {
    /** It saw every packet for as long as it ran. */
    OBSERVING,
    /** Its probe dropped frames, or records were lost on their way. */
    INCOMPLETE,
    /** Its probe was started anew. */
    RESTARTED,
    /** Its digests or selectors are not those of most other points, or two probes share its name. */
    MISCONFIGURED,
    /** It is sending, but has not reported this far. */
    LATE,
    /** Nothing has been heard of it for this time. */
    SILENT,
    /** Its capture was over, or its probe had been stopped. */
    ENDED
}
