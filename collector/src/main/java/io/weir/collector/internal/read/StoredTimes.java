package io.weir.collector.internal.read;

import static io.weir.collector.internal.read.ReaderClock.TOLERANCE_MILLIS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * Decides which times of stored messages the clock believes. A message whose time jumps is held back until those behind
 * it show what it was: a stray or another exporter's clock, if they return to the old time; or else the end of a
 * silence, or a step. Messages are read in the order in which they came.
 */
final class StoredTimes {
    /** So many messages behind a jump must not return. */
    private static final int PATIENCE = 16;

    /** A longer silence is taken for a step forward. */
    private static final long LONGEST_SILENCE = TimeUnit.DAYS.toMillis(1);

    /** How far a source may lag, and for how long one that disagrees must be alone before it sets the clock. */
    private static final long SLACK = TimeUnit.MINUTES.toMillis(5);

    private static final long NEVER = Long.MIN_VALUE / 2;

    /** Whoever stamps messages by one clock: an observation domain in a file, or the host that made a capture. */
    static final class Source {
        private long latest = NEVER;
        private long latestStray = NEVER;

        /** Whether its clock is known to differ from the reader's. */
        private boolean apart;

        private long aloneSince;
        private long agreementsSeen = -1;
    }

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Held(Source source, long millis, TransportSession session, byte[] octets) {}

    private final ReaderClock clock;
    private final List<Held> held = new ArrayList<>();
    private long agreements;
    private boolean releasing;

    StoredTimes(ReaderClock clock) {
        this.clock = clock;
    }

    void read(Source source, long millis, TransportSession session, byte[] array, int start, int end) {
        if (held.isEmpty() && !isJump(source, millis)) {
            follow(source, millis);
            session.read(array, start, end);
        } else {
            held.add(new Held(source, millis, session, Arrays.copyOfRange(array, start, end)));
            release(PATIENCE);
        }
    }

    /** Reads all that is held, on what is known so far. */
    void releaseAll() {
        release(0);
    }

    boolean holdsAnyOf(TransportSession session) {
        for (int i = 0; i < held.size(); i++) {
            if (held.get(i).session.equals(session)) {
                return true;
            }
        }
        return false;
    }

    private void release(int witnesses) {
        if (releasing) {
            return;
        }
        releasing = true;
        try {
            while (!held.isEmpty() && judge(held.get(0), witnesses)) {
                Held first = held.remove(0);
                first.session.read(first.octets, 0, first.octets.length);
            }
        } finally {
            releasing = false;
        }
    }

    private boolean isJump(Source source, long millis) {
        long ahead = millis - clock.now();
        if (!clock.hasStarted() || Math.abs(ahead) <= TOLERANCE_MILLIS) {
            return !clock.hasStarted();
        }
        if (source.apart) {
            return source.agreementsSeen == agreements && millis - source.aloneSince > SLACK;
        }
        return ahead > 0 || (source.latest == NEVER ? -ahead > SLACK : millis < source.latest - TOLERANCE_MILLIS);
    }

    private void follow(Source source, long millis) {
        long behind = clock.now() - millis;
        source.latest = millis;
        source.apart = Math.abs(behind) > TOLERANCE_MILLIS && (source.apart || behind > SLACK);
        if (!source.apart) {
            agreements++;
            clock.advanceTo(millis);
        } else if (source.agreementsSeen != agreements) {
            source.agreementsSeen = agreements;
            source.aloneSince = millis;
        }
    }

    /** Moves the clock as the first message deserves, or returns false if too few have come behind it to tell. */
    private boolean judge(Held first, int witnesses) {
        if (!isJump(first.source, first.millis)) {
            follow(first.source, first.millis);
            return true;
        }
        if (!clock.hasStarted()) {
            return start(first, witnesses);
        }
        int returning = firstReturn(first);
        if (returning > 0) {
            first.source.apart |= !held.get(returning).source.equals(first.source);
        } else if (held.size() <= witnesses) {
            return false;
        } else if (held.size() > 1 || isCredibleAlone(first)) {
            believe(first);
        } else {
            first.source.latestStray = first.millis;
        }
        return true;
    }

    /** The very first time is a stray if the next two agree with each other, and not with it. */
    private boolean start(Held first, int witnesses) {
        if (held.size() <= Math.min(2, witnesses)) {
            return false;
        }
        long gap = held.size() > 2 ? held.get(1).millis - first.millis : 0;
        boolean stray = (gap < -SLACK || gap > LONGEST_SILENCE)
                && Math.abs(held.get(2).millis - held.get(1).millis) < Math.abs(gap) / 4;
        clock.advanceTo(stray ? held.get(1).millis : first.millis);
        return true;
    }

    /** The index of the first message that jumps back to the clock's time, or 0. */
    private int firstReturn(Held first) {
        long jump = first.millis - clock.now();
        long previous = first.millis;
        for (int i = 1; i < held.size(); i++) {
            long millis = held.get(i).millis;
            long ahead = millis - clock.now();
            if (held.get(i).source.apart && Math.abs(ahead) > TOLERANCE_MILLIS) {
                continue;
            }
            boolean nearer = jump > 0 ? ahead < jump / 2 && ahead > -SLACK : ahead >= -TOLERANCE_MILLIS;
            if (nearer && Math.abs(millis - previous) > Math.abs(jump) / 2) {
                return i;
            }
            previous = millis;
        }
        return 0;
    }

    /** At the end of a file, or while a pipe is silent, nothing comes behind a message. */
    private boolean isCredibleAlone(Held message) {
        return endsSilence(message) || Math.abs(message.millis - message.source.latestStray) <= SLACK;
    }

    private boolean endsSilence(Held message) {
        return message.millis > clock.now() && message.millis - clock.now() <= LONGEST_SILENCE;
    }

    private void believe(Held message) {
        if (endsSilence(message)) {
            clock.advanceTo(message.millis);
        } else {
            clock.stepTo(message.millis, message.session.shownName(), message.source.latest == NEVER);
        }
        follow(message.source, message.millis);
    }
}
