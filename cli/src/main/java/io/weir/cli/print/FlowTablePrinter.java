package io.weir.cli.print;

import io.weir.api.DataRecord;
import io.weir.api.DataType;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.Template;
import io.weir.api.internal.Protocols;
import io.weir.api.internal.query.Cells;
import io.weir.api.internal.query.QueryColumn;
import io.weir.collector.internal.print.TextBuffer;
import io.weir.collector.internal.print.Values;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;

/** Prints flows for people, one a line: the default columns, and then all that is left over as details. */
public final class FlowTablePrinter extends LinePrinter {
    private static final String HEADING =
            "START (UTC)              SECONDS  PROTO  SOURCE                 DESTINATION            PACKETS      OCTETS"
                    + "  DETAILS\n";

    // The places at which cells begin, or for numbers end. A cell that is too wide moves only its neighbours.
    private static final int SECONDS = 32;
    private static final int PROTOCOL = 34;
    private static final int SOURCE = 41;
    private static final int DESTINATION = 64;
    private static final int PACKETS = 94;
    private static final int OCTETS = 106;

    private static final long NONE = -1;
    private static final int TCP = 6;
    private static final int UDP = 17;
    private static final int COLUMNS = QueryColumn.defaults().size();
    private static final List<InformationElement> ICMP = List.of(Iana.ICMP_TYPE_CODE_IPV4, Iana.ICMP_TYPE_CODE_IPV6);
    private static final int MOST_TEMPLATES = 4096;

    private final Cells row = new Cells();
    private final TextBuffer cell = new TextBuffer();
    private final FieldText text = new FieldText(line, flow);
    private final IdentityHashMap<Template, byte[]> constants = new IdentityHashMap<>();
    private int margin;

    public FlowTablePrinter(OutputStream out) {
        super(out, columns());
    }

    private static List<QueryColumn> columns() {
        List<QueryColumn> columns = new ArrayList<>(QueryColumn.defaults());
        ICMP.forEach(element -> columns.add(QueryColumn.of(element)));
        return columns;
    }

    @Override
    void put(DataRecord record, boolean isFirst) {
        margin = line.put(isFirst ? HEADING : "").size();
        flow.readFirst(COLUMNS, row);
        putTimes();
        long protocol = row.nextNumber(NONE);
        String keyword = protocol == NONE ? "*" : Protocols.keyword(protocol);
        moveTo(PROTOCOL);
        if (keyword == null) {
            line.unsigned(protocol);
        } else {
            line.put(keyword);
        }
        boolean hasPorts = protocol == NONE || protocol == TCP || protocol == UDP;
        putEndpoint(SOURCE, hasPorts);
        putEndpoint(DESTINATION, hasPorts);
        putCount(PACKETS);
        putCount(OCTETS);
        putDetails(record);
    }

    private void putTimes() {
        long start = row.nextNumber(NONE);
        if (row.isAbsent()) {
            line.put('*');
        } else {
            Values.put(line, row.type(), row.array(), row.offset(), row.length(), false);
            line.truncate(line.size() - (line.octetAt(line.size() - 1) == 'Z' ? 1 : 0)); // The heading says UTC.
        }
        long end = row.nextNumber(NONE);
        if (start != NONE && end != NONE) {
            long millis = Math.max(0, end - start);
            cell.truncate(0);
            cell.unsigned(millis / 1000).put('.');
            cell.unsigned(millis / 100 % 10).unsigned(millis / 10 % 10).unsigned(millis % 10);
            moveTo(SECONDS - cell.size()).put(cell);
        }
    }

    private void putEndpoint(int place, boolean hasPorts) {
        row.nextCell();
        cell.truncate(0);
        CellText.plain(row, cell).put(row.isAbsent() ? "*" : "");
        boolean isIpv6 = !row.isAbsent() && row.type() == DataType.IPV6_ADDRESS;
        long port = row.nextNumber(NONE);
        moveTo(place);
        if (port == NONE || (port == 0 && !hasPorts)) {
            line.put(cell);
        } else {
            line.put(isIpv6 ? "[" : "").put(cell).put(isIpv6 ? "]:" : ":").unsigned(port);
        }
    }

    private void putCount(int end) {
        row.nextCell();
        cell.truncate(0);
        CellText.plain(row, cell).put(row.isAbsent() ? "*" : "");
        moveTo(end - cell.size()).put(cell);
    }

    private void putDetails(DataRecord record) {
        int bare = line.put(' ').size();
        for (int column = COLUMNS; column < COLUMNS + ICMP.size(); column++) {
            long typeCode = flow.read(column, row.clear()).nextNumber(NONE);
            if (typeCode != NONE) {
                line.put(" icmp=").unsigned(typeCode >> 8).put('/').unsigned(typeCode & 0xff);
            }
        }
        for (int field = 0; field < record.template().fields().size(); field++) {
            if (isDetail(record, field, 0)) {
                text.putDetail(record, field);
            }
        }
        line.put(constantDetails(record.template()));
        line.truncate(line.size() == bare ? bare - 1 : line.size());
        line.put('\n');
    }

    /** The reader numbers a template's fixed values from {@code first} on. */
    private boolean isDetail(DataRecord record, int field, int first) {
        return !flow.shows(first + field) && !ICMP.contains(FieldText.element(record, field));
    }

    /** An aggregate's rule, and the patterns that no column shows. */
    private byte[] constantDetails(Template template) {
        byte[] known = constants.get(template);
        if (known != null) {
            return known;
        }
        TextBuffer details = new TextBuffer();
        FieldText constant = new FieldText(details, flow);
        for (DataRecord note : template.notes()) {
            for (int field = 0; field < note.template().fields().size(); field++) {
                if (FieldText.element(note, field).name().equals("ruleName")) {
                    constant.putDetail(note, field);
                }
            }
        }
        DataRecord fixed = template.fixedValues();
        for (int field = 0; fixed != null && field < fixed.template().fields().size(); field++) {
            if (isDetail(fixed, field, template.fields().size())) {
                constant.putDetail(fixed, field);
            }
        }
        if (constants.size() == MOST_TEMPLATES) {
            constants.clear();
        }
        constants.put(template, details.toArray());
        return details.toArray();
    }

    private TextBuffer moveTo(int place) {
        return line.spaces(Math.max(1, margin + place - line.size()));
    }
}
