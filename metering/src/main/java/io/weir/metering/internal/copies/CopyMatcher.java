package io.weir.metering.internal.copies;

import io.weir.metering.Direction;
import io.weir.metering.internal.frames.FrameBatch;
import io.weir.metering.internal.parse.FrameCounts;
import io.weir.metering.internal.parse.PacketStage;
import io.weir.metering.internal.parse.ParsedPacket;
import org.jspecify.annotations.Nullable;

/**
 * Recognises a packet that comes in and leaves again. It holds each packet back until its copies must have been read,
 * and keeps only a few words of each copy. Later stages see a packet once, with all its copies, so no timeout or
 * selector can come between them.
 */
public final class CopyMatcher implements PacketStage {
    /** How late a frame may be read, compared with those of other ports. Only a live meter is in a hurry. */
    private static final long LIVE_SKEW = 250_000_000;

    private static final long REPLAY_SKEW = 4_000_000_000L;

    private final PacketStage next;
    private final FrameCounts counts;
    private final long hold;
    private final DelayLine line = new DelayLine();
    private final Doubts doubts;
    private final Originals originals;

    /** Up to this time, copies may come of packets that a full line had to let go. */
    private long crampedUntil = Long.MIN_VALUE;

    private long crampedHold;

    /** @param translations whether a packet that NAT has changed is a copy too */
    public CopyMatcher(PacketStage next, FrameCounts counts, boolean live, boolean translations) {
        this.next = next;
        this.counts = counts;
        hold = Originals.WINDOW + (live ? LIVE_SKEW : REPLAY_SKEW);
        doubts = new Doubts(counts);
        originals = new Originals(line, doubts, translations);
    }

    @Override
    public ParsedPacket accept(ParsedPacket packet) {
        Direction direction = packet.direction();
        boolean needsMatching = direction != Direction.UNKNOWN
                && packet.egressCount() == 0
                && packet.dropReason() == null
                && packet.fingerprint != 0;
        Sighting oldest = releaseDue(packet.clock);
        if (oldest == null && !needsMatching) {
            return next.accept(packet);
        }
        if (needsMatching && direction == Direction.EGRESS && originals.takeCopy(packet)) {
            counts.copies++;
            makeRoom(packet.clock);
            return packet;
        }
        makeRoom(packet.clock);
        ParsedPacket spare = line.vacant().packet;
        Sighting sighting = line.add(packet);
        if (needsMatching) {
            originals.add(sighting);
        }
        return spare;
    }

    @Override
    public boolean letsPass(FrameBatch frames) {
        return line.size() == 0 && !frames.mayHaveDirections() && next.letsPass(frames);
    }

    @Override
    public void advanceTo(long clock, long epochNanos) {
        Sighting oldest = releaseDue(clock);
        long lag = oldest == null ? 0 : clock - oldest.packet.clock;
        next.advanceTo(clock - lag, epochNanos - lag);
    }

    @Override
    public void finish(long clock, long epochNanos) {
        for (Sighting oldest = line.oldest(); oldest != null; oldest = line.oldest()) {
            release(oldest);
        }
        next.finish(clock, epochNanos);
    }

    /** Returns the oldest sighting that stays. */
    private @Nullable Sighting releaseDue(long clock) {
        Sighting oldest = line.oldest();
        while (oldest != null && clock - oldest.packet.clock > hold) {
            release(oldest);
            oldest = line.oldest();
        }
        return oldest;
    }

    private void makeRoom(long clock) {
        for (Sighting oldest; line.isFull() && (oldest = line.oldest()) != null; ) {
            long held = clock - oldest.packet.clock;
            if (held < Originals.WINDOW) {
                crampedUntil = Math.max(crampedUntil, oldest.time + Originals.WINDOW);
                crampedHold = held;
            }
            release(oldest);
        }
    }

    private void release(Sighting oldest) {
        if (oldest.fingerprint != 0) {
            originals.release(oldest);
        }
        line.remove(oldest);
        if (oldest.isCopy) {
            counts.copies++;
            return;
        }
        if (oldest.sinceTwin > Originals.WINDOW) {
            doubts.ofWait();
        } else if (oldest.sinceTwin != Sighting.NONE) {
            doubts.ofTwin();
        } else if (oldest.time <= crampedUntil && oldest.packet.direction() == Direction.EGRESS) {
            doubts.ofRoom(crampedHold);
        }
        oldest.packet = next.accept(oldest.packet);
    }
}
