package io.weir.metering.internal.copies;

import io.weir.metering.Frame;
import io.weir.metering.internal.Warnings;
import io.weir.metering.internal.parse.FrameCounts;

/** Counts the outgoing frames that matching may have judged wrongly, and warns once of each cause. */
final class Doubts {
    private final FrameCounts counts;
    private boolean warnedOfRoom;
    private boolean warnedOfFeed;
    private boolean warnedOfTranslation;
    private boolean warnedOfTwin;
    private boolean warnedOfWait;

    Doubts(FrameCounts counts) {
        this.counts = counts;
    }

    /** @param heldNanos how long packets stayed in the line when it was full */
    void ofRoom(long heldNanos) {
        counts.uncertainMatches++;
        if (!warnedOfRoom) {
            warnedOfRoom = true;
            warn("copy matching has room for only " + heldNanos / 1_000_000
                    + " ms of this traffic, so a copy that waits"
                    + " longer counts as an outgoing packet, and is missing from its egress list. Observe fewer packets,"
                    + " with a filter or fewer interfaces");
        }
    }

    void ofWait() {
        counts.uncertainMatches++;
        if (!warnedOfWait) {
            warnedOfWait = true;
            warn(
                    "a packet left more than a second after it came in, so it counts as an outgoing packet, and is missing from its egress list. Look for a queue that is too long");
        }
    }

    void ofFeed() {
        counts.uncertainMatches++;
        if (!warnedOfFeed) {
            warnedOfFeed = true;
            warn("a packet came in on two interfaces before it left, and nothing tells which was forwarded; its copies"
                    + " are credited to the first. Leave the other interface out if it is not forwarded");
        }
    }

    void ofTranslation() {
        counts.uncertainMatches++;
        if (!warnedOfTranslation) {
            warnedOfTranslation = true;
            warn(
                    "packets that differ only in addresses and ports waited for NAT together, and are taken to have left in"
                            + " order; if they did not, their flows have each other's postNAT fields");
        }
    }

    void ofTwin() {
        counts.uncertainMatches++;
        if (!warnedOfTwin) {
            warnedOfTwin = true;
            warn("a packet left more often than it came in, or in over " + Frame.MAX_EGRESS_INTERFACES + " copies; the"
                    + " rest count as outgoing packets. If the capture shows frames twice, remove them with --dedup");
        }
    }

    private static void warn(String text) {
        Warnings.warn(text + ". Such frames are counted in uncertainMatches");
    }
}
