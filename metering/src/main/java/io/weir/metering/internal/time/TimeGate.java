package io.weir.metering.internal.time;

import static io.weir.metering.internal.time.MeterClock.TOLERANCE_NANOS;
import static io.weir.metering.internal.time.MeterClock.areNear;

import io.weir.metering.Frame;
import org.jspecify.annotations.Nullable;

/**
 * Decides which times a lane's clock believes. A frame whose time jumps is held back until the frames behind it show
 * what it was: a stray, if they return to the old time; or else the end of a silence, or a step.
 *
 * <p>Frames leave in the order in which they came. In a replay the verdicts depend on nothing but the frames.
 */
public final class TimeGate {
    /** In a replay, a longer silence is taken for a step forward. */
    private static final long LONGEST_SILENCE_NANOS = 86_400_000_000_000L;

    /** So many frames in a row are believed when they lie ahead. Fewer may be strays. */
    private static final int PATIENCE_AHEAD = 16;

    /** The same when they lie behind, where a whole buffer of one port may be written late. */
    private static final int PATIENCE_BEHIND = 1024;

    /** A stray lies this many times further from its neighbours than they do from each other. */
    private static final int CONTRAST = 4;

    /** Takes the frames that pass the gate. */
    public interface Receiver {
        /** Takes a frame, with the time at which it counts and the clock's reading. */
        void accept(Frame frame, long time, long clock);
    }

    private final MeterClock clock;
    private final TimeListener listener;
    private final Receiver receiver;
    private final @Nullable SystemTime system;

    /** The very first frame of a replay. It has started the clock, but may still turn out to be a stray. */
    private final HeldFrames opening = new HeldFrames();

    private final HeldFrames jumped = new HeldFrames();
    private boolean open = true;
    private long longestSilence;
    private long heldSince;

    /** How far a live source's clock is ahead of the system's. */
    private long skew;

    /** @param system the system's clock if the frames are live, or else null */
    public TimeGate(MeterClock clock, TimeListener listener, Receiver receiver, @Nullable SystemTime system) {
        this.clock = clock;
        this.listener = listener;
        this.receiver = receiver;
        this.system = system;
    }

    /** Whether no frame is held. Only then may frames with steady times go past the gate, straight to the clock. */
    public boolean isOpen() {
        return open;
    }

    /** Takes a frame with any time. */
    public void onFrame(Frame frame) {
        long time = MeterClock.inRange(frame.timeNanos());
        if (jumped.size() > 0 && !joinsJumped(time)) {
            judgeBy(time, frame.interfaceIndex() == jumped.get(0).interfaceIndex());
        }
        if (system != null && !clock.hasStarted()) {
            clock.startAt(time);
            alignWith(system, time);
        }
        if (!clock.hasStarted()) {
            clock.startAt(time);
            opening.add(frame, time);
        } else if (jumped.size() == 0 && clock.isSteady(time)) {
            releaseOpening();
            receiver.accept(frame, time, clock.advanceTo(time));
        } else {
            hold(frame, time);
        }
        open = opening.size() + jumped.size() == 0;
    }

    private boolean joinsJumped(long time) {
        return areNear(time, jumped.firstTime())
                && Math.abs(time - jumped.lastTime()) < Math.abs(time - clock.epochNanos());
    }

    private void hold(Frame frame, long time) {
        if (jumped.size() == 0 && system != null) {
            heldSince = system.elapsed();
        }
        jumped.add(frame, time);
        if (jumped.isFull() || jumped.size() >= (jumpedAhead() ? PATIENCE_AHEAD : PATIENCE_BEHIND)) {
            believe();
        }
    }

    private boolean jumpedAhead() {
        return jumped.firstTime() > clock.epochNanos();
    }

    /** Judges the held frames by the first time that does not join them. */
    private void judgeBy(long next, boolean sameInterface) {
        long before = clock.epochNanos();
        long jump = Math.abs(jumped.firstTime() - before);
        long gap = Math.abs(next - before);
        boolean returns = next >= before - TOLERANCE_NANOS && gap <= LONGEST_SILENCE_NANOS && gap < jump / CONTRAST;
        if (returns && sameInterface && jumped.size() < PATIENCE_AHEAD) {
            releaseAsStrays();
        } else if (returns) {
            releaseUnbelieved(); // Another interface may have a clock of its own, by which its times are right.
        } else if (jumpedAhead() || goesOnBehind(next)) {
            believe();
        } else {
            releaseUnbelieved();
        }
    }

    /** Whether times that jumped back go on from there, and have not just come late. */
    private boolean goesOnBehind(long next) {
        return next > jumped.firstTime()
                && (next < clock.epochNanos() - TOLERANCE_NANOS
                        || (jumped.size() > 1 && areNear(next, jumped.lastTime())));
    }

    /** Moves the clock to the held frames. */
    private void believe() {
        long time = jumped.firstTime();
        if (system != null && !areNear(time, system.read() + skew) && system.wasJustSet()) {
            releaseUnbelieved(); // These were stamped before the system's clock was set.
            return;
        }
        if (isOpeningStray(time)) {
            clock.startAt(time);
            Frame first = opening.get(0);
            if (first.interfaceIndex() == jumped.get(0).interfaceIndex()) {
                listener.onStray(first.timeNanos(), time);
                first.timeNanos(time);
            }
        }
        releaseOpening();
        moveTo(time);
        int count = jumped.size();
        jumped.clear();
        for (int i = 0; i < count; i++) {
            Frame frame = jumped.get(i);
            receiver.accept(frame, frame.timeNanos(), clock.advanceTo(frame.timeNanos()));
        }
    }

    /** No frame comes before the first to speak against it, so it takes two behind it that agree closely. */
    private boolean isOpeningStray(long time) {
        long jump = time - clock.epochNanos();
        return opening.size() > 0 && jumped.size() > 1 && (jump < 0 || jump > LONGEST_SILENCE_NANOS);
    }

    /** Moves the clock to a time that is believed, across a silence or a step. */
    private void moveTo(long time) {
        long jump = time - clock.epochNanos();
        boolean isSilence = system == null
                ? jump <= LONGEST_SILENCE_NANOS
                : time <= system.read() + skew + TOLERANCE_NANOS && !system.wasJustSet();
        longestSilence = Math.max(longestSilence, jump);
        if (clock.isSteady(time) || (jump > 0 && isSilence)) {
            clock.advanceTo(time);
        } else {
            clock.stepTo(time);
            if (system != null) {
                alignWith(system, time);
            }
        }
    }

    private void alignWith(SystemTime systemTime, long time) {
        long now = systemTime.read();
        skew = areNear(time, now) ? 0 : time - now;
    }

    private void releaseOpening() {
        if (opening.size() > 0) {
            opening.clear();
            receiver.accept(opening.get(0), opening.get(0).timeNanos(), clock.now());
        }
    }

    private void releaseAsStrays() {
        listener.onStray(jumped.firstTime(), clock.epochNanos());
        for (int i = 0; i < jumped.size(); i++) {
            jumped.get(i).timeNanos(clock.epochNanos());
        }
        releaseUnbelieved();
    }

    /** Passes the held frames on with their own times, and leaves the clock where it is. */
    private void releaseUnbelieved() {
        releaseOpening();
        int count = jumped.size();
        jumped.clear();
        for (int i = 0; i < count; i++) {
            receiver.accept(jumped.get(i), jumped.get(i).timeNanos(), clock.now());
        }
    }

    /** Judges the held frames without another one, as the input has ended or fallen silent. */
    public void settle() {
        if (jumped.size() == 1) {
            settleLoneFrame(jumped.firstTime());
        } else if (jumped.size() > 1) {
            believe();
        }
        releaseOpening();
        open = true;
    }

    private void settleLoneFrame(long time) {
        long distance = Math.abs(time - clock.epochNanos());
        boolean isWild = system != null
                ? !areNear(time, system.read() + skew)
                : opening.size() == 0 && distance > LONGEST_SILENCE_NANOS && distance / CONTRAST > longestSilence;
        if (isWild) {
            releaseAsStrays();
        } else if (jumpedAhead() || system != null) {
            believe();
        } else {
            releaseUnbelieved();
        }
    }

    /** Takes a time that the program has stated, which needs no witness unless it lies behind. */
    public void onStatedTime(long epochNanos) {
        long time = MeterClock.inRange(epochNanos);
        if (jumped.size() > 0 && joinsJumped(time)) {
            believe();
        } else if (jumped.size() > 0) {
            judgeBy(time, true);
        }
        settle();
        if (!clock.hasStarted()) {
            clock.startAt(time);
        } else if (time > clock.epochNanos()) {
            moveTo(time);
        }
    }

    /** Lets a live lane's clock follow the system's while no frame comes. */
    public void onTick() {
        if (system == null) {
            return;
        }
        long now = system.read();
        if (jumped.size() > 0) {
            if (!areNear(jumped.firstTime(), now + skew) && system.elapsed() - heldSince < TOLERANCE_NANOS) {
                return;
            }
            settle();
        }
        if (!clock.hasStarted()) {
            clock.startAt(now);
        }
        skew = clock.isSteady(now) ? 0 : skew;
        long time = MeterClock.inRange(now + skew);
        if (time > clock.epochNanos() || system.wasJustSet()) {
            moveTo(time);
        }
    }
}
