package io.weir.stages.internal.aggregate;

import io.weir.api.DataRecord;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.Template;
import io.weir.api.internal.RecordView;
import io.weir.stages.internal.aggregate.Rule.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A rule compiled for the records of one template, so that nothing is looked up per record. */
final class BoundRule {
    /** A pattern, for a field or else for any interface of the egress list. */
    private record Test(
            Pattern pattern,
            @Nullable Field field,
            @Nullable Union list) {
        boolean passes(RecordView record) {
            return field != null
                    ? pattern.matches(field, record)
                    : list != null && list.read(record) && list.meets(pattern);
        }
    }

    private record Key(Field field, int at) {}

    /**
     * An aggregated element. Without a field, it counts flows.
     *
     * @param total its place among the running totals, or -1
     */
    private record Value(Column column, @Nullable Field field, boolean reverse, int total, boolean isFlowCount) {}

    private record Egress(Union union, int at, boolean reverse) {}

    private final Template template;
    private final Format format;
    private final StartUps startUps;
    private final @Nullable RunningTotals totals;
    private final Test[] tests;
    private final Key[] keys;
    private final Value[] values;
    private final Egress[] egresses;
    private final @Nullable Field start;
    private final @Nullable Field packets;
    private final @Nullable Field reversePackets;

    /** The packet count of records that may be parts of a split one. */
    private final @Nullable Field packetsOfPart;

    private final List<InformationElement> missing = new ArrayList<>();

    /** One of the times that count from start-up, if the rule needs any. */
    private @Nullable Field relativeTime;

    /** Without totals, each record of the template counts anew. */
    BoundRule(Rule rule, Format format, Template template, StartUps startUps, @Nullable RunningTotals totals) {
        this.totals = totals;
        this.startUps = startUps;
        this.template = template;
        this.format = format;
        tests = bindPatterns(rule.patterns());
        keys = bindKeys();
        for (InformationElement element : rule.elements(Modifier.DISCARD)) {
            require(has(element), element);
        }
        List<Value> scalars = new ArrayList<>();
        List<Egress> lists = new ArrayList<>();
        boolean anyFirst = false;
        for (Column column : format.columns) {
            bind(column, scalars, lists);
            anyFirst |= column.merge == MergeFunction.FIRST;
        }
        values = scalars.toArray(new Value[0]);
        egresses = lists.toArray(new Egress[0]);
        start = anyFirst ? Field.find(template, Iana.FLOW_START_NANOSECONDS, startUps) : null;
        reversePackets = either(Iana.PACKET_DELTA_COUNT.reverse(), Iana.PACKET_TOTAL_COUNT.reverse());
        packets = either(Iana.PACKET_DELTA_COUNT, Iana.PACKET_TOTAL_COUNT);
        packetsOfPart = has(Iana.FLOW_ID) ? Field.find(template, Iana.PACKET_DELTA_COUNT) : null;
    }

    private Test[] bindPatterns(Map<InformationElement, Pattern> patterns) {
        List<Test> bound = new ArrayList<>();
        patterns.forEach((element, pattern) -> {
            boolean egress = MergeFunction.of(element) == MergeFunction.UNION;
            Union list = egress ? new Union(template, element) : null;
            Field field = egress ? null : Field.find(template, element);
            require(field != null || (list != null && list.isPossible()), element);
            bound.add(new Test(pattern, field, list));
        });
        return bound.toArray(new Test[0]);
    }

    private Key[] bindKeys() {
        List<Key> bound = new ArrayList<>();
        for (Format.Key key : format.keys) {
            Field field = find(key.element());
            require(field != null, key.element());
            if (field != null) {
                bound.add(new Key(field, key.at()));
            }
        }
        return bound.toArray(new Key[0]);
    }

    private void bind(Column column, List<Value> scalars, List<Egress> lists) {
        InformationElement element = column.element;
        // Among biflows, a flow without an answer may come without reverse elements (RFC 5103 section 4).
        boolean reverse = MergeFunction.isReverse(element);
        if (column.merge == MergeFunction.UNION) {
            Union union = new Union(template, element);
            require(union.isPossible() || reverse, element);
            lists.add(new Egress(union, column.at, reverse));
            return;
        }
        Field field = find(element);
        if (field != null || element.equals(Iana.DELTA_FLOW_COUNT) || element.equals(Iana.ORIGINAL_FLOWS_PRESENT)) {
            scalars.add(new Value(
                    column,
                    field,
                    reverse,
                    totals == null ? -1 : totals.counters.indexOf(element),
                    element.equals(Iana.DELTA_FLOW_COUNT)));
        } else {
            require(reverse, element);
        }
    }

    private @Nullable Field find(InformationElement element) {
        Field field = Field.find(template, element, startUps);
        if (field != null && field.isRelative()) {
            relativeTime = field;
        }
        return field;
    }

    private boolean has(InformationElement element) {
        DataRecord fixed = template.fixedValues();
        return template.indexOf(element) >= 0 || (fixed != null && fixed.indexOf(element) >= 0);
    }

    private @Nullable Field either(InformationElement first, InformationElement second) {
        Field field = Field.find(template, first);
        return field != null ? field : Field.find(template, second);
    }

    private void require(boolean present, InformationElement element) {
        if (!present && !missing.contains(element)) {
            missing.add(element);
        }
    }

    /** The elements that the rule names and the template lacks. */
    List<InformationElement> missing() {
        return missing;
    }

    boolean matches(RecordView record) {
        if (!missing.isEmpty() || (relativeTime != null && !relativeTime.isKnown(record))) {
            return false;
        }
        for (Test test : tests) {
            if (!test.passes(record)) {
                return false;
            }
        }
        for (Egress egress : egresses) {
            if (!egress.union.read(record) && !egress.reverse) {
                return false;
            }
        }
        return true;
    }

    /** Puts a record that has just matched into the form of a row, but for the first word, and multiplies its counts. */
    void read(RecordView record, long[] flow, Blobs blobs, double factor) {
        for (Key key : keys) {
            key.field.read(record, flow, key.at, blobs);
        }
        long[] keyMask = format.keyMask;
        for (int i = 1; i < keyMask.length; i++) {
            flow[i] &= keyMask[i];
        }
        for (Value value : values) {
            if (value.field == null) {
                flow[value.column.at] = isZero(packetsOfPart, record) ? 0 : 1;
            } else if (totals != null && value.total >= 0) {
                flow[value.column.at] = totals.increase(value.total);
            } else {
                value.field.read(record, flow, value.column.at, blobs);
                // Ubiquiti's routers send the field and leave it 0.
                if (value.isFlowCount && flow[value.column.at] == 0 && packets != null && packets.word(record) != 0) {
                    flow[value.column.at] = 1;
                }
            }
            if (factor > 1) {
                value.column.scale(flow, factor);
            }
        }
    }

    /** Whether a row has room for the flow that was read. */
    boolean fits(long[] rows, int row, long[] flow, Blobs blobs) {
        for (Value value : values) {
            if (value.column.overflows(rows, row, flow)) {
                return false;
            }
        }
        for (Egress egress : egresses) {
            if (egress.union.overflows(rows, row + egress.at, blobs)) {
                return false;
            }
        }
        return true;
    }

    /** Merges the flow that was read into a row. */
    void merge(RecordView record, long[] rows, int row, long[] flow, Blobs blobs) {
        long started = start == null ? Long.MAX_VALUE : start.word(record);
        for (Value value : values) {
            // Without an answer, the reverse fields hold zeros that are no times, lengths or TTLs.
            if (!value.reverse || value.column.merge == MergeFunction.SUM || !isZero(reversePackets, record)) {
                value.column.merge(rows, row, flow, started);
            }
        }
        for (Egress egress : egresses) {
            egress.union.merge(rows, row + egress.at, blobs);
        }
    }

    private static boolean isZero(@Nullable Field field, RecordView record) {
        return field != null && field.word(record) == 0;
    }
}
