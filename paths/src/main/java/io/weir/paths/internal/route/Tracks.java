package io.weir.paths.internal.route;

import io.weir.api.internal.LongMap;
import io.weir.paths.internal.sample.FlowIdentity;
import io.weir.paths.internal.sample.SampleSeries;
import io.weir.paths.internal.sample.Vantage;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/** All flows that are remembered. A sample's tag is the ID of its track, above the part of the datagram that it is. */
public final class Tracks {
    /** Stands for the tag of samples that are refused. */
    public static final int SHED = -1;

    /** How long an idle flow's route is remembered, while there is room. */
    private static final long IDLE = 300_000_000;

    private static final int BUCKETS = 1 << 12;

    private final IntSupplier capacity;
    private final LongMap<TrackedFlow> flows = new LongMap<>();

    /** For the flows of each bucket of hashes, until when there was no room for one of them. */
    private final long[] refusedUntil = new long[BUCKETS];

    private @Nullable Track[] byId = new Track[64];
    private int[] freeIds = new int[64];
    private int free;
    private int limit;
    private long unrouted;

    public Tracks(IntSupplier capacity) {
        this.capacity = capacity;
        Arrays.fill(refusedUntil, Long.MIN_VALUE);
    }

    public boolean isFull() {
        return limit - free >= capacity.getAsInt();
    }

    /** The packets of forgotten flows that only one point saw. */
    public long unrouted() {
        return unrouted;
    }

    /** Returns the tag for this many whole packets of a flow at a point, or {@link #SHED} if there is no room. */
    public int admit(FlowIdentity key, long hash, Vantage point, boolean acrossNat, int samples) {
        TrackedFlow flow = flows.get(hash);
        Track track = flow == null ? null : flow.trackAt(point);
        if (track == null) {
            if (isFull()) {
                return SHED;
            }
            if (flow == null) {
                flow = new TrackedFlow(key.copy(), hash, refusedUntil[(int) hash & (BUCKETS - 1)]);
                flows.put(hash, flow);
            }
            track = newTrack(flow, point);
        }
        if (track.held == 0) {
            track.useScopes(acrossNat);
        }
        track.held += samples;
        return track.id << SampleSeries.PART_BITS;
    }

    /** Notes that samples of a flow were refused, so that none of its packets up to this time is judged. */
    public void shed(long hash, long until) {
        TrackedFlow flow = flows.get(hash);
        if (flow != null) {
            flow.shedUntil = Math.max(flow.shedUntil, until);
        } else {
            int bucket = (int) hash & (BUCKETS - 1);
            refusedUntil[bucket] = Math.max(refusedUntil[bucket], until);
        }
    }

    /** Notes that a sample has its turn in the order of time. */
    public void see(int tag, long micros) {
        of(tag).see(micros);
    }

    Track of(int tag) {
        return Objects.requireNonNull(byId[tag >>> SampleSeries.PART_BITS]);
    }

    /** Forgets the flows that are idle at this time: when room is short, all that have no sample in memory. */
    public void sweep(long micros) {
        long idleSince = limit - free > capacity.getAsInt() / 4 * 3 ? Long.MAX_VALUE : micros - IDLE;
        for (TrackedFlow flow : flows.values()) {
            boolean idle = true;
            for (Track track : flow.tracks) {
                idle &= track.held == 0 && track.latestAt < idleSince;
                for (Leg leg = track.legs; leg != null; leg = leg.sibling) {
                    leg.forgetTallies();
                }
            }
            if (idle) {
                forget(flow);
            }
        }
    }

    /** Reports the flows that two points have seen for a while, and that still have no hop. */
    public void findStrangers(RouteDoubts doubts) {
        for (TrackedFlow flow : flows.values()) {
            Track first = null;
            for (int i = 0; flow.unrouted > 0 && i < flow.tracks.size(); i++) {
                Track track = flow.tracks.get(i);
                if (track.looks == HostRoutes.LOOKS && first == null) {
                    first = track;
                } else if (track.looks == HostRoutes.LOOKS && first != null) {
                    doubts.nothingMatches(first.point.name, track.point.name);
                }
            }
        }
    }

    /** Forgets every flow. No sample may be in memory. */
    public void clear() {
        flows.values().forEach(this::forget);
        Arrays.fill(refusedUntil, Long.MIN_VALUE);
    }

    /** Writes each flow's route or tree, which its packets show no more once a path is dead. */
    public void writeRoutes(DataOutput out) throws IOException {
        for (Track track : byId) {
            Leg leg = track == null ? null : track.flow.multicast ? track.inbound : track.onward;
            if (leg != null) {
                out.writeBoolean(true);
                writeTrack(out, leg.from);
                writeTrack(out, leg.to);
                out.writeInt(leg.delays.least());
                out.writeInt(leg.delays.greatest());
                out.writeLong(leg.knownSince);
            }
        }
        out.writeBoolean(false);
    }

    public void readRoutes(DataInput in, Function<String, @Nullable Vantage> points, Ledger ledger) throws IOException {
        while (in.readBoolean()) {
            Track from = readTrack(in, points);
            Track to = readTrack(in, points);
            int least = in.readInt();
            int greatest = in.readInt();
            long knownSince = in.readLong();
            if (from != null && to != null) {
                Leg leg = Leg.between(from, to, ledger);
                leg.delays.add(least);
                leg.delays.add(greatest);
                leg.knownSince = knownSince;
                if (from.flow.multicast) {
                    to.inbound = leg;
                } else {
                    from.onward = leg;
                }
            }
        }
    }

    private static void writeTrack(DataOutput out, Track track) throws IOException {
        track.flow.key.writeTo(out);
        out.writeUTF(track.point.name);
        out.writeLong(track.latestAt);
        out.writeLong(track.latestSharedAt);
        if (track.flow.multicast) {
            track.writeMembership(out);
        }
    }

    private @Nullable Track readTrack(DataInput in, Function<String, @Nullable Vantage> points) throws IOException {
        FlowIdentity key = new FlowIdentity();
        key.readFrom(in);
        Vantage point = points.apply(in.readUTF());
        int tag = point == null ? SHED : admit(key, key.hash(), point, false, 0);
        // One that there is no room for must still be read past.
        Track track = tag == SHED ? new Track(0, new TrackedFlow(key, 0, 0), new Vantage("", 0)) : of(tag);
        track.latestAt = in.readLong();
        track.latestSharedAt = in.readLong();
        if (track.flow.multicast) {
            track.readMembership(in);
        }
        return tag == SHED ? null : track;
    }

    /** Adds the flows that it still remembers to {@link #unrouted}. */
    public void countUnrouted() {
        flows.values().forEach(this::countUnrouted);
    }

    private void countUnrouted(TrackedFlow flow) {
        unrouted += flow.key.isLinkLocal() ? 0 : Math.max(0, flow.unrouted);
        flow.unrouted = Math.min(0, flow.unrouted);
    }

    private void forget(TrackedFlow flow) {
        flows.remove(flow.hash);
        countUnrouted(flow);
        shed(flow.hash, flow.shedUntil);
        for (Track track : flow.tracks) {
            byId[track.id] = null;
            freeIds[free++] = track.id;
        }
    }

    private Track newTrack(TrackedFlow flow, Vantage point) {
        if (free == 0 && limit == byId.length) {
            byId = Arrays.copyOf(byId, 2 * limit);
            freeIds = Arrays.copyOf(freeIds, 2 * limit);
        }
        Track track = new Track(free > 0 ? freeIds[--free] : limit++, flow, point);
        byId[track.id] = track;
        flow.tracks.add(track);
        return track;
    }
}
