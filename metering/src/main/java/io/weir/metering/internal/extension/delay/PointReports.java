package io.weir.metering.internal.extension.delay;

import io.weir.api.Iana;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.metering.ExtensionSetup;
import io.weir.metering.PacketHash;
import io.weir.metering.internal.progress.Progress;
import java.nio.charset.StandardCharsets;

/** The options records in which an observation point tells a matcher who it is, and when it saw every packet. */
public final class PointReports {
    private static final int LONGEST_NAME = 128;
    private static final long NANOS_PER_MILLI = 1_000_000;
    private static final long NANOS_PER_SECOND = 1_000_000_000;
    private static final long LOW_HALF = 0xffff_ffffL;
    private static final int BOB = 6;

    // Values of flowEndReason.
    private static final int GOES_ON = 2;
    private static final int ENDED = 4;

    private static final Template POINT = Template.builder()
            .standing()
            .scope(Iana.OBSERVATION_DOMAIN_ID)
            .field(Iana.OBSERVATION_DOMAIN_NAME)
            .field(Iana.METERING_PROCESS_ID)
            .field(Iana.FLOW_ACTIVE_TIMEOUT)
            .build();

    private static final Template PROGRESS = Template.builder()
            .scope(Iana.OBSERVATION_DOMAIN_ID)
            .field(Iana.METERING_PROCESS_ID)
            .field(Iana.MONITORING_INTERVAL_START_MILLI_SECONDS)
            .field(Iana.MONITORING_INTERVAL_END_MILLI_SECONDS)
            .field(Iana.PACKET_TOTAL_COUNT)
            .field(Iana.MAX_FLOW_END_MILLISECONDS)
            .field(Iana.FLOW_END_REASON)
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

    private long samples;
    private long latestNanos;

    PointReports(ExtensionSetup setup, PacketHash hash, String point) {
        if (setup instanceof Progress.Source meter) {
            Progress progress = meter.progress();
            setup.announce(
                    POINT,
                    out -> out.unsigned(progress.domain())
                            .string(point)
                            .unsigned(progress.process())
                            .unsigned(Math.min(0xffff, (progress.activeNanos() - 1) / NANOS_PER_SECOND + 1)));
            progress.listen((out, from, to, last) -> writeProgress(out, progress, from, to, last));
        }
        setup.announce(SETTINGS, out -> writeSettings(hash, out));
    }

    /** Returns the name, if a point may have it. */
    public static String checkName(String point) {
        if (point.isBlank() || point.getBytes(StandardCharsets.UTF_8).length > LONGEST_NAME) {
            throw new IllegalArgumentException("a point's name has 1 to " + LONGEST_NAME + " octets");
        }
        return point;
    }

    /** Counts samples that were exported. A matcher that has fewer knows that records were lost on their way. */
    void count(int exported, long endNanos) {
        samples += exported;
        latestNanos = Math.max(latestNanos, endNanos);
    }

    private void writeProgress(RecordWriter out, Progress progress, long from, long to, boolean last) {
        long end = to / NANOS_PER_MILLI;
        out.begin(PROGRESS)
                .unsigned(progress.domain())
                .unsigned(progress.process())
                .epochMillis(Math.min(end, (from + NANOS_PER_MILLI - 1) / NANOS_PER_MILLI))
                .epochMillis(end)
                .unsigned(samples)
                .epochMillis(latestNanos / NANOS_PER_MILLI)
                .unsigned(last ? ENDED : GOES_ON)
                .commit();
    }

    private static void writeSettings(PacketHash hash, RecordWriter out) {
        out.unsigned(0).unsigned(BOB).unsigned(hash.offset()).unsigned(hash.size());
        out.unsigned(0).unsigned(LOW_HALF).unsigned(0).unsigned(LOW_HALF).bool(true);
        out.unsigned(hash.initialValue() & LOW_HALF).string("digest:" + hash);
    }
}
