package io.weir.encoder.internal.classic;

import static io.weir.encoder.internal.classic.SourceFields.ABSENT;

import io.weir.api.Iana;
import io.weir.api.internal.RecordView;

/** Reads when the flows of one template began and ended, in whichever way their exporter says it. */
final class Times {
    static final long UNKNOWN = Long.MIN_VALUE;

    /** An uptime has 32 bits, and starts over after some 49 days. */
    private static final long UPTIME_PERIOD = 1L << Integer.SIZE;

    /** The fields that can give one end of a flow. */
    private record Instant(int absolute, int beforeExport, int uptime) {}

    private final SourceFields fields;
    private final Instant start;
    private final Instant end;
    private final int observed;
    private final int durationMillis;
    private final int durationMicros;
    private final int boot;

    Times(SourceFields fields) {
        this.fields = fields;
        start = new Instant(
                fields.find(
                        Iana.FLOW_START_MILLISECONDS,
                        Iana.FLOW_START_MICROSECONDS,
                        Iana.FLOW_START_NANOSECONDS,
                        Iana.FLOW_START_SECONDS,
                        Iana.MIN_FLOW_START_MILLISECONDS),
                fields.find(Iana.FLOW_START_DELTA_MICROSECONDS),
                fields.find(Iana.FLOW_START_SYS_UP_TIME));
        end = new Instant(
                fields.find(
                        Iana.FLOW_END_MILLISECONDS,
                        Iana.FLOW_END_MICROSECONDS,
                        Iana.FLOW_END_NANOSECONDS,
                        Iana.FLOW_END_SECONDS,
                        Iana.MAX_FLOW_END_MILLISECONDS),
                fields.find(Iana.FLOW_END_DELTA_MICROSECONDS),
                fields.find(Iana.FLOW_END_SYS_UP_TIME));
        observed = fields.find(
                Iana.OBSERVATION_TIME_MILLISECONDS,
                Iana.OBSERVATION_TIME_MICROSECONDS,
                Iana.OBSERVATION_TIME_NANOSECONDS,
                Iana.OBSERVATION_TIME_SECONDS);
        durationMillis = fields.find(Iana.FLOW_DURATION_MILLISECONDS);
        durationMicros = fields.find(Iana.FLOW_DURATION_MICROSECONDS);
        boot = fields.find(Iana.SYSTEM_INIT_TIME_MILLISECONDS);
    }

    /** The exporter's boot time, if this record states it; otherwise the one that is known. */
    long bootMillis(RecordView record, long known) {
        return boot == ABSENT ? known : fields.epochMillis(record, boot);
    }

    /** Sets the flow's start and end. Returns false if the record does not tell them, so that it ends now. */
    boolean read(RecordView record, long knownBoot, long nowMillis, ClassicFlow flow) {
        long bootMillis = bootMillis(record, knownBoot);
        long first = millis(start, record, bootMillis, nowMillis);
        long last = millis(end, record, bootMillis, nowMillis);
        if (last == UNKNOWN && observed != ABSENT && (first == UNKNOWN || duration(record) == 0)) {
            last = fields.epochMillis(record, observed);
        }
        boolean known = first != UNKNOWN || last != UNKNOWN;
        if (last == UNKNOWN) {
            last = known ? first + duration(record) : nowMillis;
        }
        if (first == UNKNOWN) {
            first = last - duration(record);
        }
        // Collectors take a start after the end for an uptime that has wrapped.
        flow.set(FlowColumn.START, Math.max(0, last == 0 ? first : Math.min(first, last)));
        flow.set(FlowColumn.END, Math.max(flow.get(FlowColumn.START), last));
        return known;
    }

    private long millis(Instant instant, RecordView record, long bootMillis, long nowMillis) {
        if (instant.absolute != ABSENT) {
            return fields.epochMillis(record, instant.absolute);
        }
        if (instant.beforeExport != ABSENT) {
            return Math.floorDiv(nowMillis / 1000 * 1_000_000 - fields.bits(record, instant.beforeExport), 1000);
        }
        if (instant.uptime == ABSENT || bootMillis == UNKNOWN) {
            return UNKNOWN;
        }
        long millis = bootMillis + fields.bits(record, instant.uptime);
        return millis
                + Math.max(0, Math.floorDiv(nowMillis - millis + UPTIME_PERIOD / 2, UPTIME_PERIOD)) * UPTIME_PERIOD;
    }

    private long duration(RecordView record) {
        if (start.uptime != ABSENT && end.uptime != ABSENT) {
            return Math.max(0, (int) (fields.bits(record, end.uptime) - fields.bits(record, start.uptime)));
        }
        return Math.max(fields.bits(record, durationMillis), fields.bits(record, durationMicros) / 1000);
    }
}
