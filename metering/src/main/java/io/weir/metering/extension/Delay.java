package io.weir.metering.extension;

import io.weir.api.FieldSpecifier;
import io.weir.api.Iana;
import io.weir.api.ListSemantic;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.metering.ExtensionSetup;
import io.weir.metering.Flow;
import io.weir.metering.FlowExtension;
import io.weir.metering.Packet;
import io.weir.metering.PacketHash;
import io.weir.metering.Series;
import io.weir.metering.internal.extension.Offload;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.ToIntFunction;

/**
 * Lists the time and digest of each selected packet (RFC 6313 section 9.3). Matching the digests of two observation
 * points gives one-way delay and loss. Use it as {@code builder.with(Delay::new)}; only the meter's threads call it.
 */
public final class Delay implements FlowExtension {
    private static final int MAX_SAMPLES = 4096;
    private static final long NANOS_PER_MICRO = 1000;
    private static final long LOW_HALF = 0xffff_ffffL;
    private static final long LONGEST_SPAN = (LOW_HALF - 1) * NANOS_PER_MICRO;
    private static final int BOB = 6;

    private static final Template SAMPLE = Template.builder()
            .field(Iana.OBSERVATION_TIME_MICROSECONDS)
            .field(Iana.DIGEST_HASH_VALUE.withLength(Integer.BYTES))
            .build();

    /** A selector report (RFC 5476 section 6.5.2.6). No element says how the checksum is read, but the name does. */
    private static final Template SETTINGS = Template.builder()
            .standing()
            .scope(Iana.SELECTOR_ID)
            .field(Iana.SELECTOR_ALGORITHM)
            .field(Iana.HASH_IP_PAYLOAD_OFFSET)
            .field(Iana.HASH_IP_PAYLOAD_SIZE)
            .field(Iana.HASH_OUTPUT_RANGE_MIN)
            .field(Iana.HASH_OUTPUT_RANGE_MAX)
            .field(Iana.HASH_SELECTED_RANGE_MIN)
            .field(Iana.HASH_SELECTED_RANGE_MAX)
            .field(Iana.HASH_DIGEST_OUTPUT)
            .field(Iana.HASH_INITIALISER_VALUE)
            .field(Iana.SELECTOR_NAME)
            .build();

    private static final AtomicBoolean WARNED_OF_CUT = new AtomicBoolean();

    private final ToIntFunction<Packet> digest;
    private final int sliceEnd;
    private final Template fields;

    /** A word for each packet: the low 32 bits of its time in microseconds, and its digest. */
    private final Series samples;

    private boolean sawCut;

    /** Takes digests with {@link PacketHash#DIGEST}. */
    public Delay(ExtensionSetup setup) {
        this(setup, PacketHash.DIGEST);
    }

    private Delay(ExtensionSetup setup, PacketHash hash) {
        digest = hash.newFunction();
        sliceEnd = hash.offset() + hash.size();
        setup.readsPayload(sliceEnd);
        samples = setup.series();
        FieldSpecifier list = Iana.SUB_TEMPLATE_LIST.specifier().splittable();
        Template.Builder lists = Template.builder().field(list);
        fields = (setup.biflow() ? lists.field(list) : lists).build();
        setup.announce(SETTINGS, out -> writeSettings(hash, out));
    }

    /** Takes digests with other settings, which must be the same at both points. */
    public static Factory using(PacketHash digest) {
        Objects.requireNonNull(digest, "digest");
        return setup -> new Delay(setup, digest);
    }

    private static void writeSettings(PacketHash hash, RecordWriter out) {
        out.unsigned(0).unsigned(BOB).unsigned(hash.offset()).unsigned(hash.size());
        out.unsigned(0).unsigned(LOW_HALF).unsigned(0).unsigned(LOW_HALF).bool(true);
        out.unsigned(hash.initialValue() & LOW_HALF).string("digest:" + hash);
    }

    @Override
    public void update(Flow flow, Packet packet) {
        long micros = packet.timeNanos() / NANOS_PER_MICRO;
        samples.appendLong(flow, (micros << Integer.SIZE) | (digest.applyAsInt(packet) & LOW_HALF));
        Offload.check(packet);
        if (!sawCut) {
            checkCapture(packet);
        }
    }

    private void checkCapture(Packet packet) {
        int ip = packet.ipOffset();
        int header = packet.isIpv6() ? 40 : (packet.octets()[ip] & 0xf) * 4;
        sawCut = packet.end() - ip < Math.min(packet.length(), header + sliceEnd);
        if (sawCut && !WARNED_OF_CUT.getAndSet(true)) {
            System.getLogger(Delay.class.getName())
                    .log(
                            System.Logger.Level.WARNING,
                            "the snap length cuts the " + sliceEnd + " octets of IP payload that a digest reads, so"
                                    + " digests match only those of a point that cuts alike. Capture at least "
                                    + (ip + header + sliceEnd) + " octets of each frame.");
        }
    }

    /** A record also ends after 71 minutes, when 32 bits no longer say which microsecond is meant. */
    @Override
    public boolean isFull(Flow flow, Packet packet) {
        long time = packet.timeNanos();
        return samples.length(flow) == MAX_SAMPLES * Long.BYTES
                || Math.max(time, flow.endNanos()) - Math.min(time, flow.startNanos()) > LONGEST_SPAN;
    }

    @Override
    public Template fields(Flow flow) {
        return fields;
    }

    @Override
    public void write(Flow flow, RecordWriter out) {
        writeDirection(flow, out);
        Flow reverse = flow.reverse();
        if (reverse != null) {
            writeDirection(reverse, out);
        }
    }

    private void writeDirection(Flow flow, RecordWriter out) {
        long start = flow.startNanos() / NANOS_PER_MICRO;
        out.beginSubTemplateList(ListSemantic.ALL_OF, SAMPLE);
        for (int at = 0, end = samples.length(flow); at < end; at += Long.BYTES) {
            long sample = samples.getLong(flow, at);
            long micros = start + (((sample >>> Integer.SIZE) - start) & LOW_HALF);
            out.epochNanos(micros * NANOS_PER_MICRO).unsigned(sample & LOW_HALF);
        }
        out.endList();
    }
}
