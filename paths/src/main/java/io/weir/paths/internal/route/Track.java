package io.weir.paths.internal.route;

import io.weir.paths.internal.count.LongDeque;
import io.weir.paths.internal.sample.SampleSeries;
import io.weir.paths.internal.sample.Vantage;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** One flow at one point. Its times run a window ahead of the packet that is being judged. */
final class Track {
    /** A point that has not seen a flow for this many microseconds is no longer on its way. */
    static final long MEMORY = 60_000_000;

    /** A receiver of multicast that gets nothing for this long, and for this many of its usual gaps, had left. */
    private static final long ABSENCE = 2_000_000;

    private static final int ABSENCE_IN_GAPS = 8;

    final int id;
    final TrackedFlow flow;
    final Vantage point;
    long scope;
    long scopeOfLaterFragments;

    /** Its samples that have not been judged. */
    int held;

    long seen;
    long firstAt = Long.MAX_VALUE;
    long latestAt = Long.MIN_VALUE;

    /** When it last saw a packet that another point saw too. */
    long latestSharedAt = Long.MIN_VALUE;

    /** The first of the legs that start here. */
    @Nullable
    Leg legs;

    /** The leg that packets are expected to take next, and how often it may be contradicted before it gives way. */
    @Nullable
    Leg onward;

    int votes;

    /** How many of the packets that ended here {@link HostRoutes} has been shown. */
    int looks;

    /** The leg on which the last packet came. For multicast, the leg from its parent in the tree. */
    @Nullable
    Leg inbound;

    /** The number of the last multicast packet that it saw, and which of that packet's sightings it has. */
    long lastPacket;

    int sighting;

    /** The number of the last multicast packet that a point behind it saw. */
    long lastPacketBehind;

    /** The packets that a receiver of multicast has missed without losing them, and since when, until that is reported. */
    int missedInRow;

    long missingSince;

    /** Pairs of the times between which a receiver of multicast had left. */
    private @Nullable LongDeque absences;

    private long usualGap;

    Track(int id, TrackedFlow flow, Vantage point) {
        this.id = id;
        this.flow = flow;
        this.point = point;
    }

    void useScopes(boolean acrossNat) {
        scope = acrossNat ? flow.key.scope(SampleSeries.WHOLE, true) : flow.hash;
        scopeOfLaterFragments = flow.key.scope(SampleSeries.LATER_FRAGMENT, acrossNat);
    }

    void see(long micros) {
        if (seen++ == 0) {
            firstAt = micros;
            flow.treeChanged = true;
        } else if (micros < latestAt) {
            // A checkpoint has told of this sample already.
            return;
        } else if (flow.multicast) {
            flow.treeChanged |= micros - latestAt >= MEMORY;
            noteGap(micros - latestAt);
        }
        latestAt = micros;
    }

    private void noteGap(long gap) {
        if (gap <= ABSENCE || gap <= ABSENCE_IN_GAPS * usualGap) {
            usualGap = gap;
            return;
        }
        if (absences == null) {
            absences = new LongDeque();
        }
        absences.addLast(latestAt);
        absences.addLast(latestAt + gap);
        usualGap = gap / ABSENCE_IN_GAPS + 1;
        while (absences.get(1) < latestAt - MEMORY * 10) {
            absences.removeFirst();
            absences.removeFirst();
        }
    }

    /** Whether it got the flow before this range of time and after it, and had not left in between. */
    boolean wasMember(long from, long to) {
        for (int i = absences == null ? 0 : absences.size();
                absences != null && i > 0 && absences.get(i - 1) > from;
                i -= 2) {
            if (absences.get(i - 2) < to) {
                return false;
            }
        }
        return firstAt <= from && latestAt >= to;
    }

    /** Writes what tells whether a receiver of multicast is a member. */
    void writeMembership(DataOutput out) throws IOException {
        out.writeLong(seen);
        out.writeLong(firstAt);
        out.writeLong(usualGap);
        out.writeInt(absences == null ? 0 : absences.size());
        for (int i = 0; absences != null && i < absences.size(); i++) {
            out.writeLong(absences.get(i));
        }
    }

    void readMembership(DataInput in) throws IOException {
        seen = in.readLong();
        firstAt = in.readLong();
        usualGap = in.readLong();
        absences = new LongDeque();
        for (int left = in.readInt(); left > 0; left--) {
            absences.addLast(in.readLong());
        }
        flow.treeChanged = true;
    }

    boolean isActiveAt(long micros) {
        return latestAt > micros - MEMORY;
    }
}
