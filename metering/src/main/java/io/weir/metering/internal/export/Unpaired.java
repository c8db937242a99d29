package io.weir.metering.internal.export;

import io.weir.metering.internal.Warnings;
import io.weir.metering.internal.parse.Fingerprints;
import io.weir.metering.internal.parse.Key;
import io.weir.metering.internal.table.Entry;
import io.weir.metering.internal.table.FlowView;

/** Warns once if many biflows have only one direction because the other has another VLAN tag or MPLS label. */
final class Unpaired {
    /** One record in so many is many. */
    private static final int SHARE = 10;

    /** While the input lasts, fewer pairs than this may be chance. */
    private static final int FEWEST_PAIRS = 20;

    private static final long NEAR_NANOS = 5_000_000_000L;

    // A note on a one-sided record.
    private static final int WAY = 0;
    private static final int TAGS = 1;
    private static final int LABEL = 2;
    private static final int START = 3;
    private static final int END = 4;
    private static final int WORDS = 5;
    private static final int NOTES = 1 << 14;

    private long[] notes = {};
    private long records;
    private long pairs;
    private boolean tagsDiffer;
    private boolean labelsDiffer;
    private boolean warned;

    void see(FlowView flow) {
        FlowView reverse = flow.reverse();
        if (reverse == null || warned) {
            return;
        }
        records++;
        if (flow.packets() == 0 || reverse.packets() == 0) {
            pair(flow.packets() == 0 ? reverse : flow);
        }
    }

    private void pair(FlowView side) {
        if (notes.length == 0) {
            notes = new long[NOTES * WORDS];
        }
        long source = endpoint(side.sourceHigh(), side.sourceLow(), side.sourcePort(), side.protocol());
        long destination =
                endpoint(side.destinationHigh(), side.destinationLow(), side.destinationPort(), side.protocol());
        long tags = (side.shared(Entry.KIND) & (Key.VLAN | Key.TWO_TAGS)) >>> Integer.SIZE
                | (side.shared(Entry.PLACE) & Key.CUSTOMER_VLAN);
        long label = (side.shared(Entry.KIND) & Key.LABELLED) >>> Integer.SIZE | (side.shared(Entry.PLACE) & Key.LABEL);
        int at = ((int) (source + destination) & (NOTES - 1)) * WORDS;
        if (source != destination
                && notes[at + WAY] == destination - source
                && (notes[at + TAGS] != tags || notes[at + LABEL] != label)
                && side.startNanos() - notes[at + END] <= NEAR_NANOS
                && notes[at + START] - side.endNanos() <= NEAR_NANOS) {
            notes[at + WAY] = 0;
            tagsDiffer |= notes[at + TAGS] != tags;
            labelsDiffer |= notes[at + LABEL] != label;
            if (++pairs >= FEWEST_PAIRS) {
                finish();
            }
        } else {
            notes[at + WAY] = source - destination;
            notes[at + TAGS] = tags;
            notes[at + LABEL] = label;
            notes[at + START] = side.startNanos();
            notes[at + END] = side.endNanos();
        }
    }

    private static long endpoint(long high, long low, int port, int protocol) {
        return Fingerprints.mix(Fingerprints.mix(Fingerprints.mix(protocol + 1, high), low), port);
    }

    /** Warns if the pairs so far are a large enough share. */
    void finish() {
        if (pairs > 0 && 2 * pairs * SHARE >= records && !warned) {
            warned = true;
            String what =
                    tagsDiffer && labelsDiffer ? "VLAN tag or MPLS label" : tagsDiffer ? "VLAN tag" : "MPLS label";
            String parts = tagsDiffer && labelsDiffer ? "vlan,mpls" : tagsDiffer ? "vlan" : "mpls";
            Warnings.warn(2 * pairs + " of the first " + records
                    + " biflows have only one direction, as the other has another " + what + "; --ignore " + parts
                    + " pairs them");
        }
    }
}
