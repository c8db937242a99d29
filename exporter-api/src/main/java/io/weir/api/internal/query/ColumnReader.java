package io.weir.api.internal.query;

import io.weir.api.DataRecord;
import io.weir.api.Iana;
import io.weir.api.Template;
import io.weir.api.internal.RecordView;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads columns of flow records, on one thread. It looks at each template once, and then allocates nothing. */
public final class ColumnReader {
    private static final int MOST_TEMPLATES = 4096;

    private final List<QueryColumn> columns;
    private final ExporterFacts facts = new ExporterFacts();
    private final IdentityHashMap<Template, Bound> bindings = new IdentityHashMap<>();
    private @Nullable Bound bound;
    private @Nullable RecordView record;
    private CellSource[] sources = {};
    private boolean turned;

    private final class Bound {
        final Template template;
        final Places places;
        final CellSource[] forward;
        final @Nullable Place flowId;
        final @Nullable Place flows;
        final @Nullable Place packets;
        final @Nullable Place octets;
        final @Nullable Place reversePackets;
        final @Nullable Place reverseOctets;
        CellSource @Nullable [] reverse;

        Bound(Template template) {
            this.template = template;
            places = new Places(template);
            forward = bind(places, false);
            Places apart = new Places(template);
            flowId = apart.take(Iana.FLOW_ID);
            flows = apart.take(Iana.DELTA_FLOW_COUNT, Iana.ORIGINAL_FLOWS_PRESENT);
            packets = CommonColumn.packets(apart, false);
            octets = CommonColumn.octets(apart, false);
            reversePackets = CommonColumn.packets(apart, true);
            reverseOctets = CommonColumn.octets(apart, true);
        }
    }

    public ColumnReader(List<QueryColumn> columns) {
        this.columns = List.copyOf(columns);
    }

    /** Sets the clock by which an uptime that has wrapped is placed. */
    public void advanceTo(long epochMillis) {
        facts.advanceTo(epochMillis);
    }

    /** Moves to a flow record. From an options record it takes what later flows may need, and returns false. */
    public boolean moveTo(DataRecord next) {
        RecordView view = RecordView.of(next);
        Template template = view.template();
        if (template.scopeCount() > 0) {
            facts.learn(view);
            return false;
        }
        if (bound == null || bound.template != template) {
            bound = bindings.get(template);
            if (bound == null) {
                if (bindings.size() == MOST_TEMPLATES) {
                    bindings.clear();
                }
                bound = new Bound(template);
                bindings.put(template, bound);
            }
        }
        record = view;
        sources = bound.forward;
        turned = false;
        return true;
    }

    /** Whether the record is a biflow that was answered. */
    public boolean hasReverse() {
        return !isZero(bound().reversePackets) || !isZero(bound().reverseOctets);
    }

    /** Has the other direction of a biflow read as a flow of its own, unless the record has counted nothing in it. */
    public boolean turnAround() {
        if (!hasReverse()) {
            return false;
        }
        turnAroundPart();
        return true;
    }

    /** The same whatever the counters say, which in a {@linkplain #isLaterPart later part} are 0. */
    public void turnAroundPart() {
        Bound current = bound();
        if (current.reverse == null) {
            current.reverse = bind(new Places(current.template), true);
        }
        sources = current.reverse;
        turned = true;
    }

    /** Adds one cell, for the column with this index. */
    public Cells read(int column, Cells into) {
        into.beginCell();
        sources[column].read(record(), into);
        into.endCell();
        return into;
    }

    /** Makes the cells those of so many columns, from the first on. */
    public Cells readFirst(int count, Cells into) {
        into.clear();
        for (int column = 0; column < count; column++) {
            read(column, into);
        }
        return into;
    }

    /** Whether the flow has both the column {@code packets} and {@code octets}. */
    public boolean hasCounts() {
        Bound current = bound();
        return turned
                ? current.reversePackets != null && current.reverseOctets != null
                : current.packets != null && current.octets != null;
    }

    /** The column of that name, or 0, without the way through a cell. */
    public long packets() {
        return valueOf(turned ? bound().reversePackets : bound().packets, 0);
    }

    public long octets() {
        return valueOf(turned ? bound().reverseOctets : bound().octets, 0);
    }

    /** How many flows the record stands for: 1, unless it is an aggregate that says so. */
    public long flows() {
        long stated = valueOf(bound().flows, 1);
        // Ubiquiti's routers send the field and leave it 0.
        return stated == 0 && packets() != 0 ? 1 : stated;
    }

    /** The number by which the parts of a split record are joined, or 0. */
    public long flowId() {
        return valueOf(bound().flowId, 0);
    }

    /** Whether the record only continues the lists of an earlier one, which has the counters. */
    public boolean isLaterPart() {
        Bound current = bound();
        return current.flowId != null
                && current.packets != null
                && current.packets.element().id() == Iana.PACKET_DELTA_COUNT.id()
                && isZero(current.packets)
                && isZero(current.reversePackets);
    }

    /** Whether a common column shows this field. The fixed values are numbered on from the record's own. */
    public boolean shows(int field) {
        return bound().places.isTaken(field);
    }

    /** What an interface of the current record's exporter is called, in UTF-8. */
    public byte @Nullable [] interfaceName(long number) {
        return record == null ? null : facts.interfaceName(record.domain(), number);
    }

    private boolean isZero(@Nullable Place counter) {
        return valueOf(counter, 0) == 0;
    }

    private long valueOf(@Nullable Place number, long otherwise) {
        return number == null ? otherwise : number.unsigned(record());
    }

    private CellSource[] bind(Places places, boolean reverse) {
        CellSource[] all = new CellSource[columns.size()];
        for (int i = 0; i < all.length; i++) {
            all[i] = columns.get(i).bind(places, reverse, facts);
        }
        return all;
    }

    private Bound bound() {
        return Objects.requireNonNull(bound);
    }

    private RecordView record() {
        return Objects.requireNonNull(record);
    }
}
