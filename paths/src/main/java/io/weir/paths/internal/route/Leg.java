package io.weir.paths.internal.route;

import io.weir.paths.internal.count.DelayRange;
import io.weir.paths.internal.count.Fate;
import io.weir.paths.internal.count.LeastDelays;
import io.weir.paths.internal.count.Succession;
import io.weir.paths.internal.count.Tally;
import io.weir.paths.internal.match.Passage;
import io.weir.paths.internal.sample.Observation;
import io.weir.paths.internal.sample.SampleSeries;
import org.jspecify.annotations.Nullable;

/** One flow on one hop. It puts each packet into one counter. */
final class Leg implements Succession.Listener {
    final Track from;
    Track to;

    /** The next leg from the same track. */
    final @Nullable Leg sibling;

    final DelayRange delays = new DelayRange();
    final Succession succession = new Succession(this);

    /** Packets that were sent before this time are not known to have been meant for this hop. */
    long knownSince = Long.MIN_VALUE;

    /** Whether the {@link Ledger} knows that packets wait in its succession. */
    boolean listed;

    /** How many of its packets {@link HostRoutes} has been shown. */
    int looks;

    private final Ledger ledger;
    private boolean reassembles;

    // The tallies of the interval that was last used.
    private long start = Long.MAX_VALUE;
    private Tally ofHop = Ledger.NOWHERE;
    private @Nullable Tally ofFlow;
    private @Nullable LeastDelays least;

    private Leg(Track from, Track to, Ledger ledger) {
        this.from = from;
        this.to = to;
        this.ledger = ledger;
        sibling = from.legs;
    }

    /** Finds or makes the leg from a track to another's point. */
    static Leg between(Track from, Track to, Ledger ledger) {
        Leg leg = from.legs;
        while (leg != null && leg.to.point != to.point) {
            leg = leg.sibling;
        }
        if (leg == null) {
            leg = new Leg(from, to, ledger);
            from.legs = leg;
            from.flow.unrouted = -1;
            to.flow.unrouted = -1;
        }
        return leg;
    }

    /** Counts a packet that both ends saw. */
    void cross(Passage packet, int atStart, int atEnd) {
        long sent = packet.time(atStart);
        reassembles |=
                partOf(packet, atStart) == SampleSeries.FIRST_FRAGMENT && partOf(packet, atEnd) == SampleSeries.WHOLE;
        if (packet.hasRepeats() && !endWouldHaveSeen(sent)) {
            packet.taint();
        }
        if (packet.isRepeated(atStart)) {
            count(Fate.AMBIGUOUS, sent);
            return;
        }
        int delay = (int) (packet.time(atEnd) - sent);
        delays.add(delay);
        turnTo(sent);
        ofHop.delays.add(delay);
        if (ofFlow != null) {
            ofFlow.delays.add(delay);
        }
        if (least != null) {
            least.add(sent, delay);
        }
        succession.add(sent, delay, packet.start());
        if (!listed && succession.isWaiting()) {
            ledger.list(this);
        }
    }

    /**
     * Counts a packet that only the start saw.
     *
     * @param expected whether it should have reached the end
     */
    void miss(Passage packet, int atStart, boolean expected) {
        long sent = packet.time(atStart);
        if (!endWouldHaveSeen(sent)) {
            packet.taint();
            Observation run = to.point.latest();
            to.point.missedAfterEnd += run != null && sent + delays.least() > run.end() ? 1 : 0;
            count(Fate.UNMATCHED, sent);
        } else if (!expected
                || sent < knownSince
                || to.flow.shedUntil >= sent
                || isRewritten(sent)
                || (reassembles && partOf(packet, atStart) == SampleSeries.LATER_FRAGMENT)) {
            count(Fate.UNMATCHED, sent);
        } else {
            count(packet.isTainted() || packet.mayBeEcho(atStart) ? Fate.AMBIGUOUS : Fate.LOST, sent);
        }
    }

    /** Counts a packet that only the end saw. A later fragment is none: a router may have made it. */
    void appear(Passage packet, int atEnd) {
        long arrived = packet.time(atEnd);
        boolean observed =
                from.point.wouldHaveSeen(to.point, arrived, arrived - delays.greatest(), arrived - delays.least());
        if (!observed) {
            packet.taint();
        }
        if (packet.wasRepeatedFrom(from.point.index) && !packet.isTainted()) {
            count(Fate.DUPLICATED, arrived);
        } else if (partOf(packet, atEnd) != SampleSeries.LATER_FRAGMENT && from.isActiveAt(arrived)) {
            count(Fate.UNMATCHED, arrived);
            ofHop.strays += observed ? 1 : 0;
        }
    }

    boolean endWouldHaveSeen(long sent) {
        return to.point.wouldHaveSeen(from.point, sent, sent + delays.least(), sent + delays.greatest());
    }

    /** Whether the flow goes on at the end, but with no packet that another point knows: a clock has jumped, say. */
    private boolean isRewritten(long sent) {
        return to.latestSharedAt < sent + delays.least() && to.latestAt > sent + delays.greatest() + Ledger.SECOND;
    }

    void count(Fate fate, long sent) {
        turnTo(sent);
        ofHop.count(fate, 1);
        if (ofFlow != null) {
            ofFlow.count(fate, 1);
        }
    }

    @Override
    public void follow(long sent, long delayChange, int overtaken) {
        turnTo(sent);
        ofHop.follow(delayChange, overtaken);
        if (ofFlow != null) {
            ofFlow.follow(delayChange, overtaken);
        }
    }

    private void turnTo(long micros) {
        if (micros < start || micros >= start + ledger.intervalMicros) {
            start = ledger.startOf(micros);
            Ledger.Account account = ledger.account(start, this);
            ofHop = account.tally;
            least = account.least;
            ofFlow = ledger.tallyOfFlow(account, this);
        }
    }

    /** Lets go of the tallies of an interval that has been given out. */
    void forgetTallies() {
        start = Long.MAX_VALUE;
        ofHop = Ledger.NOWHERE;
        ofFlow = null;
    }

    static int partOf(Passage packet, int sighting) {
        return packet.tag(sighting) & SampleSeries.PART_MASK;
    }
}
