package io.weir.api.internal;

import io.weir.api.DataRecord;
import io.weir.api.DataType;
import io.weir.api.InformationElement;
import java.time.Instant;
import java.util.HexFormat;
import java.util.StringJoiner;

/** A record on one line, for debugging. Lists stay closed, as opening one would move a cursor that may be in use. */
final class RecordText {
    private RecordText() {}

    static String of(DataRecord record) {
        StringJoiner text = new StringJoiner(", ", "{", "}");
        for (int i = 0; i < record.template().fields().size(); i++) {
            InformationElement element = record.template().fields().get(i).element();
            text.add(element + "=" + value(record, i, element.type()));
        }
        return Suggestions.printable(text.toString());
    }

    private static Object value(DataRecord record, int field, DataType type) {
        if (type.isUnsigned() && record.length(field) <= Long.BYTES) {
            return Long.toUnsignedString(record.unsigned(field));
        }
        return switch (type) {
            case SIGNED8, SIGNED16, SIGNED32, SIGNED64 -> record.signed(field);
            case FLOAT32, FLOAT64 -> record.floating(field);
            case BOOLEAN -> record.bool(field);
            case STRING -> record.string(field);
            case IPV4_ADDRESS, IPV6_ADDRESS -> record.address(field).getHostAddress();
            case DATE_TIME_SECONDS, DATE_TIME_MILLISECONDS, DATE_TIME_MICROSECONDS, DATE_TIME_NANOSECONDS ->
                Instant.ofEpochSecond(0, record.epochNanos(field));
            case BASIC_LIST, SUB_TEMPLATE_LIST, SUB_TEMPLATE_MULTI_LIST -> "(" + record.length(field) + " octets)";
            default -> HexFormat.of().formatHex(record.octets(field));
        };
    }
}
