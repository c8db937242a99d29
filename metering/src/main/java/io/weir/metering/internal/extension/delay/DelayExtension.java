package io.weir.metering.internal.extension.delay;

import io.weir.api.Iana;
import io.weir.api.ListSemantic;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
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
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** Lists the time and digest of each selected packet (RFC 6313 section 9.3). */
public final class DelayExtension extends DirectionalExtension {
    private static final int MAX_SAMPLES = 4096;
    private static final long NANOS_PER_MICRO = 1000;
    private static final long LOW_HALF = 0xffff_ffffL;

    /** A sample keeps this many bits of its time, so a record ends after 35 minutes. */
    private static final long TIME_MASK = (1L << 31) - 1;

    private static final long LONGEST_SPAN = (TIME_MASK - 1) * NANOS_PER_MICRO;

    /** Marks a fragment's sample, which a word with its flags and offset follows. */
    private static final long FRAGMENT = Long.MIN_VALUE;

    private static final int MORE_FRAGMENTS = 0x20;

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
    }

    private static Template.Builder sample() {
        return Template.builder()
                .field(Iana.OBSERVATION_TIME_MICROSECONDS)
                .field(Iana.DIGEST_HASH_VALUE.withLength(Integer.BYTES));
    }

    @Override
    public void update(Flow flow, Packet packet) {
        long micros = packet.timeNanos() / NANOS_PER_MICRO;
        long sample = ((micros & TIME_MASK) << Integer.SIZE) | (digest.applyAsInt(packet) & LOW_HALF);
        if (packet.isFragment() && stable != null) {
            long flags = StableHasher.hasMoreFragments(packet) ? MORE_FRAGMENTS : 0;
            samples.appendLong(flow, FRAGMENT | sample);
            samples.appendLong(flow, (flags << Integer.SIZE) | StableHasher.fragmentOffset(packet));
            hasFragments.set(flow, 1);
        } else {
            samples.appendLong(flow, sample);
        }
        Offload.check(packet);
        if (packet.end() - packet.ipOffset() < packet.length()) {
            checkCapture(packet);
        }
    }

    private void checkCapture(Packet packet) {
        int ip = packet.ipOffset();
        int needed = stable != null
                ? packet.transportOffset() + (packet.isLaterFragment() ? 0 : stable.octetsToRead(packet))
                : ip + (packet.isIpv6() ? 40 : (packet.octets()[ip] & 0xf) * 4) + sliceEnd;
        if (packet.end() < needed && cut.isDue()) {
            int read = stable != null ? needed - packet.transportOffset() : sliceEnd;
            cut.give("the snap length cuts the " + read
                    + " octets of IP payload that a digest reads, so digests match only those"
                    + " of a point that cuts alike. Capture at least " + needed + " octets of each frame.");
        }
    }

    @Override
    public boolean isFull(Flow flow, Packet packet) {
        long time = packet.timeNanos();
        return samples.length(flow) >= MAX_SAMPLES * Long.BYTES
                || Math.max(time, flow.endNanos()) - Math.min(time, flow.startNanos()) > LONGEST_SPAN;
    }

    @Override
    protected Template directionFields(Flow direction) {
        return FIELDS;
    }

    @Override
    protected void writeDirection(Flow flow, RecordWriter out) {
        long start = flow.startNanos() / NANOS_PER_MICRO;
        boolean amongFragments = hasFragments.get(flow) != 0;
        int count = 0;
        out.beginSubTemplateList(ListSemantic.ALL_OF, amongFragments ? SAMPLE_AMONG_FRAGMENTS : SAMPLE);
        for (int at = 0, end = samples.length(flow); at < end; at += Long.BYTES, count++) {
            long sample = samples.getLong(flow, at);
            long micros = start + (((sample >>> Integer.SIZE) - start) & TIME_MASK);
            out.epochNanos(micros * NANOS_PER_MICRO).unsigned(sample & LOW_HALF);
            if (amongFragments) {
                long place = 0;
                if ((sample & FRAGMENT) != 0) {
                    at += Long.BYTES;
                    place = samples.getLong(flow, at);
                }
                out.unsigned(place >>> Integer.SIZE).unsigned(place & LOW_HALF);
            }
        }
        out.endList();
        reports.count(count, flow.endNanos());
    }
}
