package io.weir.stages.internal.aggregate;

import io.weir.api.ElementSemantics;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.Template;
import io.weir.api.internal.RecordView;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads the records of one template as reports on flows whose counters may run on from one record to the next. */
final class TotalsReport {
    static final long NO_TIME = -1;

    private static final long NANOS_PER_MILLI = 1_000_000;
    private static final int ACTIVE_TIMEOUT = 2;

    /** YAF sets the highest bit in the later records of a long flow. */
    private static final int REASON_BITS = 0x7f;

    /** Identifiers that change in the course of a flow. */
    private static final List<InformationElement> NO_KEYS = List.of(
            Iana.FLOW_END_REASON,
            Iana.FIREWALL_EVENT,
            Iana.NAT_EVENT,
            Iana.FORWARDING_STATUS,
            Iana.BIFLOW_DIRECTION,
            Iana.COMMON_PROPERTIES_ID,
            Iana.IP_NEXT_HOP_IPV4_ADDRESS,
            Iana.IP_NEXT_HOP_IPV6_ADDRESS,
            Iana.FRAGMENT_IDENTIFICATION,
            Iana.IP_CLASS_OF_SERVICE,
            Iana.IP_DIFF_SERV_CODE_POINT);

    /** For each total counter that the rules name, its field. */
    final @Nullable Field[] totals;

    private final int[] keys;
    private final @Nullable Field start;
    private final @Nullable Field end;
    private final @Nullable Field endReason;

    private TotalsReport(Template template, @Nullable Field[] totals, int[] keys, StartUps startUps) {
        this.totals = totals;
        this.keys = keys;
        start = Field.find(template, Iana.FLOW_START_NANOSECONDS, startUps);
        end = Field.find(template, Iana.FLOW_END_NANOSECONDS, startUps);
        endReason = Field.find(template, Iana.FLOW_END_REASON);
    }

    /** Null if the template has none of the counters, or each of its records counts anew. */
    static @Nullable TotalsReport of(Template template, List<InformationElement> counters, StartUps startUps) {
        @Nullable Field[] totals = new Field[counters.size()];
        boolean any = false;
        for (int i = 0; i < totals.length; i++) {
            totals[i] = Field.find(template, counters.get(i));
            any |= totals[i] != null;
        }
        int[] keys = IntStream.range(0, template.fields().size())
                .filter(i -> isKey(template, i))
                .toArray();
        return any && keys.length > 0 && !countsAnew(template)
                ? new TotalsReport(template, totals, keys, startUps)
                : null;
    }

    /** Aggregates do; and so does a meter of deltas, where IANA has only a total for something, such as SYNs. */
    private static boolean countsAnew(Template template) {
        return RuleNames.isAggregate(template)
                || (template.indexOf(Iana.PACKET_DELTA_COUNT) >= 0
                        && template.indexOf(Iana.PACKET_TOTAL_COUNT) < 0
                        && template.indexOf(Iana.OCTET_TOTAL_COUNT) < 0);
    }

    /** Few exporters mark their flow keys. */
    private static boolean isKey(Template template, int field) {
        if (template.flowKeys() != 0) {
            return field < Long.SIZE && ((template.flowKeys() >>> field) & 1) != 0;
        }
        InformationElement element = template.fields().get(field).element();
        Kind kind = Kind.of(element.type());
        return (kind.isAddress() || kind == Kind.MAC || element.semantics() == ElementSemantics.IDENTIFIER)
                && !NO_KEYS.contains(element)
                && !MergeFunction.isReverse(element);
    }

    /** A hash of the exporter and the flow's key. */
    long flow(RecordView record, long seed) {
        long hash = Rows.mix(Rows.mix(seed, record.domain()), OriginalExporter.of(record));
        for (int key : keys) {
            hash = OriginalExporter.mix(hash, record, key);
        }
        return hash;
    }

    long startMillis(RecordView record) {
        return millis(start, record);
    }

    long endMillis(RecordView record) {
        return millis(end, record);
    }

    /** Whether the exporter says that the flow is over. */
    boolean isLast(RecordView record) {
        long reason = endReason == null ? 0 : endReason.word(record) & REASON_BITS;
        return reason != 0 && reason != ACTIVE_TIMEOUT;
    }

    /** Without the time of start-up, an uptime still tells one report from another. */
    private static long millis(@Nullable Field time, RecordView record) {
        if (time == null) {
            return NO_TIME;
        }
        return time.isRelative() ? time.bits(record) : time.word(record) / NANOS_PER_MILLI;
    }
}
