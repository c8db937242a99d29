package io.weir.paths.internal.count;

/** What became of a packet on a hop, if it was not matched. */
public enum Fate {
    LOST,
    AMBIGUOUS,
    UNMATCHED,
    /** It is a further copy of a packet that has a fate of its own. */
    DUPLICATED
}
