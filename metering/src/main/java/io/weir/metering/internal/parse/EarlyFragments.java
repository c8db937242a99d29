package io.weir.metering.internal.parse;

import io.weir.metering.internal.frames.FrameBatch;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Holds back a later fragment that comes before its first, to give it that one's ports. Other packets overtake it, so
 * it goes on with the clock of the moment at which it is let go.
 */
public final class EarlyFragments implements PacketStage {
    static final long PATIENCE_NANOS = 1_000_000_000;
    private static final int CAPACITY = 1 << 10;
    private static final int MASK = CAPACITY - 1;

    private final PacketStage next;

    // A ring in the order of arrival. A place that is not waiting has a spare packet, or none yet.
    private final @Nullable ParsedPacket[] packets = new ParsedPacket[CAPACITY];
    private final long[] datagrams = new long[CAPACITY];
    private final boolean[] waiting = new boolean[CAPACITY];
    private int oldest;
    private int size;

    public EarlyFragments(PacketStage next) {
        this.next = next;
    }

    @Override
    public ParsedPacket accept(ParsedPacket packet) {
        if (size > 0) {
            releaseDue(packet.clock);
            for (ParsedPacket layer = packet; layer != null; layer = layer.outer()) {
                if (layer.fragment == ParsedPacket.FIRST_FRAGMENT) {
                    releaseRestOf(layer, packet.clock);
                }
            }
        }
        return packet.fragment == ParsedPacket.EARLY_FRAGMENT ? hold(packet) : next.accept(packet);
    }

    private ParsedPacket hold(ParsedPacket packet) {
        if (size == CAPACITY) {
            release(oldest, packet.clock);
        }
        int at = (oldest + size++) & MASK;
        ParsedPacket spare = packets[at];
        packets[at] = packet;
        datagrams[at] = packet.datagram;
        waiting[at] = true;
        return spare == null ? new ParsedPacket() : spare;
    }

    private void releaseRestOf(ParsedPacket first, long clock) {
        for (int i = oldest, end = oldest + size; i < end; i++) {
            if (datagrams[i & MASK] == first.datagram && waiting[i & MASK]) {
                Fragments.join(packetAt(i & MASK), first.kind);
                release(i & MASK, clock);
            }
        }
    }

    private void releaseDue(long clock) {
        while (size > 0 && clock - packetAt(oldest).clock >= PATIENCE_NANOS) {
            release(oldest, packetAt(oldest).clock + PATIENCE_NANOS);
        }
    }

    private void release(int at, long clock) {
        ParsedPacket packet = packetAt(at);
        packet.clock = clock;
        packets[at] = next.accept(packet);
        waiting[at] = false;
        for (; size > 0 && !waiting[oldest]; size--) {
            oldest = (oldest + 1) & MASK;
        }
    }

    private ParsedPacket packetAt(int at) {
        return Objects.requireNonNull(packets[at]);
    }

    @Override
    public boolean letsPass(FrameBatch frames) {
        return size == 0 && next.letsPass(frames);
    }

    @Override
    public void advanceTo(long clock, long epochNanos) {
        releaseDue(clock);
        next.advanceTo(clock, epochNanos);
    }

    @Override
    public void finish(long clock, long epochNanos) {
        while (size > 0) {
            release(oldest, clock);
        }
        next.finish(clock, epochNanos);
    }
}
