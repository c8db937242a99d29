package io.weir.metering.internal.copies;

import io.weir.metering.Direction;
import io.weir.metering.internal.frames.FrameBatch;
import io.weir.metering.internal.parse.FrameCounts;
import io.weir.metering.internal.parse.PacketStage;
import io.weir.metering.internal.parse.ParsedPacket;
import org.jspecify.annotations.Nullable;

/**
 * Recognises a packet that comes in and leaves again. It holds each frame back until its copies must have been read,
 * and passes on the originals alone, each with the interfaces of its copies. Later stages see a packet once and whole,
 * so no timeout or selector can come between it and a copy.
 *
 * <p>Frames leave in the order of reading, but are matched in the order of their times, as late as possible.
 */
public final class CopyMatcher implements PacketStage {
    /** How much payload the parser must keep. */
    public static final int PAYLOAD_OCTETS = Fingerprint.TRANSPORT_OCTETS;

    /** How late a frame may be read, compared with those of other ports. Only a live meter is in a hurry. */
    private static final long LIVE_SKEW = 250_000_000;

    private static final long REPLAY_SKEW = 4_000_000_000L;

    private final PacketStage next;
    private final FrameCounts counts;
    private final long hold;
    private final Fingerprint fingerprint;
    private final DelayLine line = new DelayLine();
    private final Originals originals = new Originals(line);
    private final TimeOrder pending = new TimeOrder();

    public CopyMatcher(PacketStage next, FrameCounts counts, boolean live) {
        this.next = next;
        this.counts = counts;
        hold = Originals.WINDOW + (live ? LIVE_SKEW : REPLAY_SKEW);
        fingerprint = new Fingerprint(live ? System.nanoTime() : 0);
    }

    @Override
    public ParsedPacket accept(ParsedPacket packet) {
        boolean needsMatching = packet.direction() != Direction.UNKNOWN && packet.egressCount() == 0;
        Sighting oldest = releaseDue(packet.clock);
        if (oldest == null && !needsMatching) {
            return next.accept(packet);
        }
        for (; oldest != null && line.isFull(); oldest = line.oldest()) {
            release(oldest, oldest.number + line.size() / 2);
        }
        Sighting sighting = line.add(packet.octets().length);
        ParsedPacket spare = sighting.packet;
        sighting.packet = packet;
        sighting.time = packet.timeNanos;
        sighting.fingerprint = needsMatching ? fingerprint.of(packet) : 0;
        if (needsMatching) {
            sighting.hopLimit = Fingerprint.hopLimit(packet);
            sighting.isPending = true;
            pending.add(sighting);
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
            release(oldest, Long.MAX_VALUE);
        }
        next.finish(clock, epochNanos);
    }

    /** Returns the oldest sighting that stays. */
    private @Nullable Sighting releaseDue(long clock) {
        Sighting oldest = line.oldest();
        while (oldest != null && clock - oldest.packet.clock > hold) {
            release(oldest, Long.MAX_VALUE);
            oldest = line.oldest();
        }
        return oldest;
    }

    /**
     * Matches all that could be a copy of the oldest sighting, and lets it go.
     *
     * @param unripe the number from which on frames are so new that their own originals may not have been read yet
     */
    private void release(Sighting oldest, long unripe) {
        if (oldest.fingerprint != 0) {
            for (Sighting first = pending.first(); first != null; first = pending.first()) {
                if (!oldest.isPending && (first.time - oldest.time > Originals.WINDOW || first.number >= unripe)) {
                    break;
                }
                pending.removeFirst().isPending = false;
                originals.match(first);
            }
            if (!oldest.isCopy) {
                originals.release(oldest);
            }
        }
        line.remove(oldest);
        if (oldest.isCopy) {
            counts.copies++;
        } else {
            oldest.packet = next.accept(oldest.packet);
        }
    }
}
