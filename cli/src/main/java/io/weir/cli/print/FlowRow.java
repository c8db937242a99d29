package io.weir.cli.print;

import io.weir.api.DataRecord;
import io.weir.api.DataType;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.Template;
import io.weir.collector.internal.print.TextBuffer;
import io.weir.collector.internal.print.ValueNames;
import java.util.BitSet;

/** How the records of one template fill the columns of the {@link FlowTablePrinter}. What is left over follows as details. */
final class FlowRow {
    static final String HEADING =
            "START (UTC)              SECONDS  PROTO  SOURCE                 DESTINATION            PACKETS      OCTETS"
                    + "  DETAILS\n";

    /** The columns at which cells begin, or for numbers end. A cell that is too wide moves only its neighbours. */
    private static final int SECONDS = 32;

    private static final int PROTOCOL = 34;
    private static final int SOURCE = 41;
    private static final int DESTINATION = 64;
    private static final int PACKETS = 94;
    private static final int OCTETS = 106;
    private static final int TCP = 6;
    private static final int UDP = 17;
    private static final int ICMP_V6 = 58;

    private record Endpoint(int address, int prefixLength, int port) {}

    private final Template template;
    private final TextBuffer line;
    private final FieldText text;
    private final BitSet shown = new BitSet();
    private final int start;
    private final int end;
    private final int protocol;
    private final int packets;
    private final int octets;
    private final Endpoint source;
    private final Endpoint destination;
    private final byte[] constant;
    private int margin;

    FlowRow(Template template, TextBuffer line) {
        this.template = template;
        this.line = line;
        text = new FieldText(line);
        start = take(Iana.FLOW_START_MILLISECONDS);
        end = take(Iana.FLOW_END_MILLISECONDS);
        protocol = take(Iana.PROTOCOL_IDENTIFIER);
        packets = take(Iana.PACKET_DELTA_COUNT);
        octets = take(Iana.OCTET_DELTA_COUNT);
        source = new Endpoint(
                take(
                        Iana.SOURCE_IPV4_ADDRESS,
                        Iana.SOURCE_IPV6_ADDRESS,
                        Iana.SOURCE_IPV4_PREFIX,
                        Iana.SOURCE_IPV6_PREFIX),
                take(Iana.SOURCE_IPV4_PREFIX_LENGTH, Iana.SOURCE_IPV6_PREFIX_LENGTH),
                take(Iana.SOURCE_TRANSPORT_PORT));
        destination = new Endpoint(
                take(
                        Iana.DESTINATION_IPV4_ADDRESS,
                        Iana.DESTINATION_IPV6_ADDRESS,
                        Iana.DESTINATION_IPV4_PREFIX,
                        Iana.DESTINATION_IPV6_PREFIX),
                take(Iana.DESTINATION_IPV4_PREFIX_LENGTH, Iana.DESTINATION_IPV6_PREFIX_LENGTH),
                take(Iana.DESTINATION_TRANSPORT_PORT));
        take(Iana.FLOW_END_REASON);
        take(Iana.FLOW_ID);
        constant = constantDetails(template);
    }

    /** An aggregate's rule and patterns. */
    private static byte[] constantDetails(Template template) {
        TextBuffer details = new TextBuffer();
        FieldText text = new FieldText(details);
        for (DataRecord note : template.notes()) {
            for (int field = 0; field < note.template().fields().size(); field++) {
                if (FieldText.element(note, field).name().equals("ruleName")) {
                    text.putDetail(note, field);
                }
            }
        }
        DataRecord fixed = template.fixedValues();
        for (int field = 0; fixed != null && field < fixed.template().fields().size(); field++) {
            text.putDetail(fixed, field);
        }
        return details.toArray();
    }

    void put(DataRecord record) {
        margin = line.size();
        putTimes(record);
        moveTo(PROTOCOL);
        int number = protocol < 0 ? -1 : (int) record.unsigned(protocol);
        String name = number < 0 ? "*" : number == ICMP_V6 ? "ICMPv6" : ValueNames.protocol(number);
        line.put(name == null ? Integer.toString(number) : name);
        boolean hasPorts = number < 0 || number == TCP || number == UDP;
        moveTo(SOURCE);
        putEndpoint(record, source, hasPorts);
        moveTo(DESTINATION);
        putEndpoint(record, destination, hasPorts);
        putCount(record, packets, PACKETS);
        putCount(record, octets, OCTETS);
        int bare = line.put(' ').size();
        for (int field = shown.nextClearBit(0);
                field < template.fields().size();
                field = shown.nextClearBit(field + 1)) {
            text.putDetail(record, field);
        }
        line.put(constant);
        line.truncate(line.size() == bare ? bare - 1 : line.size());
        line.put('\n');
    }

    private void putTimes(DataRecord record) {
        if (start < 0) {
            line.put('*');
            return;
        }
        text.putValue(record, start);
        line.truncate(line.size() - 1); // The heading says UTC.
        if (end >= 0) {
            long millis = Math.max(0, record.epochMillis(end) - record.epochMillis(start));
            moveTo(SECONDS - digits(millis / 1000) - 4);
            line.unsigned(millis / 1000).put(".00".substring(0, 4 - digits(millis % 1000)));
            line.unsigned(millis % 1000);
        }
    }

    private void putEndpoint(DataRecord record, Endpoint endpoint, boolean hasPorts) {
        boolean port = endpoint.port >= 0 && (hasPorts || record.unsigned(endpoint.port) != 0);
        if (endpoint.address < 0) {
            line.put('*');
        } else {
            boolean brackets =
                    port && FieldText.element(record, endpoint.address).type() == DataType.IPV6_ADDRESS;
            line.put(brackets ? "[" : "");
            text.putValue(record, endpoint.address);
            if (endpoint.prefixLength >= 0) {
                line.put('/').unsigned(record.unsigned(endpoint.prefixLength));
            }
            line.put(brackets ? "]" : "");
        }
        if (port) {
            line.put(':').unsigned(record.unsigned(endpoint.port));
        }
    }

    private void putCount(DataRecord record, int field, int endColumn) {
        if (field < 0) {
            moveTo(endColumn - 1);
            line.put('*');
        } else {
            moveTo(endColumn - digits(record.unsigned(field)));
            line.unsigned(record.unsigned(field));
        }
    }

    private void moveTo(int column) {
        line.spaces(Math.max(1, margin + column - line.size()));
    }

    private static int digits(long value) {
        int digits = 1;
        for (long rest = value; rest >= 10; rest /= 10) {
            digits++;
        }
        return digits;
    }

    /** The field of the first of these elements that the template has, or -1. */
    private int take(InformationElement... elements) {
        for (InformationElement element : elements) {
            int field = template.indexOf(element);
            if (field >= 0) {
                shown.set(field);
                return field;
            }
        }
        return -1;
    }
}
