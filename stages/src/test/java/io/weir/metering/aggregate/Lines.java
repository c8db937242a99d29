package io.weir.metering.aggregate;

import io.weir.api.DataRecord;
import io.weir.api.Exporter;
import io.weir.api.FieldSpecifier;
import io.weir.api.RecordList;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.StringJoiner;

/** Keeps the records that it is given, and shows each as a line of values, with fixed values after a bar. */
public final class Lines implements Exporter {
    public final List<DataRecord> records = new ArrayList<>();

    @Override
    public boolean export(DataRecord record) {
        return records.add(record.copy());
    }

    public List<String> values() {
        return records.stream().map(record -> line(record, false)).toList();
    }

    public List<String> named() {
        return records.stream().map(record -> line(record, true)).toList();
    }

    /** The options records about the template of one of the records. */
    public List<String> notes(int record) {
        return records.get(record).template().notes().stream()
                .map(note -> line(note, false))
                .toList();
    }

    private static String line(DataRecord record, boolean named) {
        StringJoiner line = new StringJoiner(" ");
        List<FieldSpecifier> fields = record.template().fields();
        for (int i = 0; i < fields.size(); i++) {
            line.add((named ? fields.get(i).element() + "=" : "") + value(record, i, named));
        }
        DataRecord fixed = record.template().fixedValues();
        return fixed == null ? line.toString() : line + " | " + line(fixed, named);
    }

    private static String value(DataRecord record, int field, boolean named) {
        return switch (record.template().fields().get(field).element().type()) {
            case IPV4_ADDRESS, IPV6_ADDRESS -> record.address(field).getHostAddress();
            case STRING -> record.string(field);
            case OCTET_ARRAY, UNSIGNED256, MAC_ADDRESS -> HexFormat.of().formatHex(record.octets(field));
            case BOOLEAN -> "" + record.bool(field);
            case FLOAT32, FLOAT64 -> "" + record.floating(field);
            case SIGNED8, SIGNED16, SIGNED32, SIGNED64 -> "" + record.signed(field);
            case UNSIGNED8, UNSIGNED16, UNSIGNED32, UNSIGNED64 -> Long.toUnsignedString(record.unsigned(field));
            case DATE_TIME_SECONDS, DATE_TIME_MILLISECONDS, DATE_TIME_MICROSECONDS, DATE_TIME_NANOSECONDS ->
                "" + record.epochMillis(field);
            case BASIC_LIST, SUB_TEMPLATE_LIST, SUB_TEMPLATE_MULTI_LIST -> {
                RecordList list = record.list(field);
                StringJoiner items = new StringJoiner(", ", list.semantic() + "[", "]");
                while (list.next()) {
                    items.add(line(list.item(), named));
                }
                yield items.toString();
            }
        };
    }
}
