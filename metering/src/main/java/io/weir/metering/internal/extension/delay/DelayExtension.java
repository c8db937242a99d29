package io.weir.metering.internal.extension.delay;

import io.weir.api.Iana;
import io.weir.api.ListSemantic;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.api.internal.NtpTime;
import io.weir.api.internal.Octets;
import io.weir.api.internal.TrustedFields;
import io.weir.metering.DirectionalExtension;
import io.weir.metering.ExtensionSetup;
import io.weir.metering.Flow;
import io.weir.metering.Packet;
import io.weir.metering.PacketHash;
import io.weir.metering.Series;
import io.weir.metering.StateField;
import io.weir.metering.Warning;
import io.weir.metering.internal.extension.Offload;
import io.weir.metering.internal.hash.StableHasher;
import io.weir.metering.internal.parse.Condenser;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** Lists the time and digest of each selected packet (RFC 6313 section 9.3). */
public final class DelayExtension extends DirectionalExtension implements Condenser {
    private static final int MAX_SAMPLES = 4096;
    private static final long NANOS_PER_MICRO = 1000;
    private static final long LOW_HALF = 0xffff_ffffL;

    /** A sample keeps this many bits of its time, so a record ends after 35 minutes. */
    private static final long TIME_MASK = (1L << 31) - 1;

    private static final long LONGEST_SPAN = (TIME_MASK - 1) * NANOS_PER_MICRO;

    /** Marks a fragment's sample, which a word with its flags and offset follows. */
    private static final long FRAGMENT = Long.MIN_VALUE;

    private static final int MORE_FRAGMENTS = 0x20;
    private static final int ITEM_OCTETS = Long.BYTES + Integer.BYTES;
    private static final int PART = 256;

    private static final Template FIELDS = Template.builder()
            .field(Iana.SUB_TEMPLATE_LIST.specifier().splittable())
            .build();

    private static final Template SAMPLE = sample().build();

    private static final Template SAMPLE_AMONG_FRAGMENTS =
            sample().field(Iana.FRAGMENT_FLAGS).field(Iana.FRAGMENT_OFFSET).build();

    private final ToIntFunction<Packet> digest;

    /** Null if the digest has the RFC's input, which tells fragments apart by itself. */
    private final @Nullable StableHasher stable;

    private final int sliceEnd;
    private final PointReports reports;
    private final Warning cut;

    /** A word for each packet: its time in microseconds above its digest. */
    private final Series samples;

    private final StateField hasFragments;
    private final byte[] stored = new byte[PART * Long.BYTES];
    private final byte[] items = new byte[PART * ITEM_OCTETS];

    /** @param point the observation point's name, or empty */
    public DelayExtension(ExtensionSetup setup, PacketHash hash, String point) {
        digest = hash.newFunction();
        stable = digest instanceof StableHasher hasher ? hasher : null;
        sliceEnd = hash.offset() + hash.size();
        setup.readsPayload(sliceEnd);
        setup.readsUdpPayload(hash.payloadOctets());
        samples = setup.series();
        hasFragments = setup.field("hasFragments", 1);
        cut = setup.warning("delay.cut");
        reports = new PointReports(setup, hash, point);
        Condenser.offer(setup, this, this);
    }

    private static Template.Builder sample() {
        return Template.builder()
                .field(Iana.OBSERVATION_TIME_MICROSECONDS)
                .field(Iana.DIGEST_HASH_VALUE.withLength(Integer.BYTES));
    }

    @Override
    public void update(Flow flow, Packet packet) {
        long sample = condense(packet, 0);
        if (packet.isFragment() && stable != null) {
            long flags = StableHasher.hasMoreFragments(packet) ? MORE_FRAGMENTS : 0;
            samples.appendLong(flow, FRAGMENT | sample);
            samples.appendLong(flow, (flags << Integer.SIZE) | StableHasher.fragmentOffset(packet));
            hasFragments.set(flow, 1);
        } else {
            add(flow, sample);
        }
    }

    @Override
    public long condense(Packet packet, int frame) {
        Offload.check(packet);
        checkCapture(packet, frame);
        long micros = packet.timeNanos() / NANOS_PER_MICRO;
        return ((micros & TIME_MASK) << Integer.SIZE) | (digest.applyAsInt(packet) & LOW_HALF);
    }

    @Override
    public void add(Flow flow, long sample) {
        samples.appendLong(flow, sample);
    }

    @Override
    public Series series() {
        return samples;
    }

    private void checkCapture(Packet packet, int frame) {
        int ip = packet.ipOffset();
        int needed = stable != null
                ? packet.transportOffset() + (packet.isLaterFragment() ? 0 : stable.octetsToRead(packet))
                : ip + (packet.isIpv6() ? 40 : (packet.octets()[ip] & 0xf) * 4) + sliceEnd;
        if (packet.end() < Math.min(needed, ip + packet.length()) && cut.isDue()) {
            int read = stable != null ? needed - packet.transportOffset() : sliceEnd;
            cut.give("the snap length cuts the " + read
                    + " octets of IP payload that a digest reads, so digests match only those"
                    + " of a point that cuts alike. Capture at least " + (needed - frame) + " octets of each frame.");
        }
    }

    @Override
    public boolean isFull(Flow flow, Packet packet) {
        return isFull(flow, packet.timeNanos());
    }

    @Override
    public boolean isFull(Flow flow, long time) {
        return samples.length(flow) >= MAX_SAMPLES * Long.BYTES
                || Math.max(time, flow.endNanos()) - Math.min(time, flow.startNanos()) > LONGEST_SPAN;
    }

    @Override
    protected Template directionFields(Flow direction) {
        return FIELDS;
    }

    @Override
    protected void writeDirection(Flow flow, RecordWriter out) {
        int count = hasFragments.get(flow) != 0 ? writeAmongFragments(flow, out) : writeWhole(flow, out);
        out.endList();
        reports.count(count, flow.endNanos());
    }

    /** Turns the samples into items a part at a time, and returns how many there were. */
    private int writeWhole(Flow flow, RecordWriter out) {
        long start = flow.startNanos() / NANOS_PER_MICRO;
        int count = samples.length(flow) / Long.BYTES;
        out.beginSubTemplateList(ListSemantic.ALL_OF, SAMPLE);
        for (int first = 0; first < count; first += PART) {
            int part = Math.min(PART, count - first);
            samples.get(flow, first * Long.BYTES, stored, 0, part * Long.BYTES);
            toItems(start, part);
            TrustedFields.putItems(out, items, part * ITEM_OCTETS);
        }
        return count;
    }

    private void toItems(long start, int count) {
        for (int i = 0; i < count; i++) {
            long sample = Octets.i64(stored, i * Long.BYTES);
            // The digest first, as its eight octets start within the time.
            Octets.put64(items, i * ITEM_OCTETS + Integer.BYTES, sample);
            Octets.put64(items, i * ITEM_OCTETS, NtpTime.ofMicros(nanosOf(sample, start)));
        }
    }

    private int writeAmongFragments(Flow flow, RecordWriter out) {
        long start = flow.startNanos() / NANOS_PER_MICRO;
        int count = 0;
        out.beginSubTemplateList(ListSemantic.ALL_OF, SAMPLE_AMONG_FRAGMENTS);
        for (int at = 0, end = samples.length(flow); at < end; at += Long.BYTES, count++) {
            long sample = samples.getLong(flow, at);
            long place = 0;
            if ((sample & FRAGMENT) != 0) {
                at += Long.BYTES;
                place = samples.getLong(flow, at);
            }
            out.epochNanos(nanosOf(sample, start)).unsigned(sample & LOW_HALF);
            out.unsigned(place >>> Integer.SIZE).unsigned(place & LOW_HALF);
        }
        return count;
    }

    /** @param start the record's, in microseconds */
    private static long nanosOf(long sample, long start) {
        return (start + (((sample >>> Integer.SIZE) - start) & TIME_MASK)) * NANOS_PER_MICRO;
    }
}
