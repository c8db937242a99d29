package io.weir.cli;

import io.weir.api.DataRecord;
import io.weir.api.DataType;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.ListSemantic;
import io.weir.api.RecordList;
import io.weir.api.internal.RecordView;
import io.weir.collector.internal.print.TextBuffer;
import io.weir.collector.internal.print.Values;
import java.util.Map;

/** A flow's details in few words: nothing for zero or empty, a long list cut short, and a series only counted. */
final class FieldText {
    private static final int MOST_VALUES = 8;
    private static final int MOST_RECORDS = 3;
    private static final String TCP_FLAGS = "FSRPAUEC";
    private static final Map<InformationElement, String> SHORT_NAMES = Map.ofEntries(
            Map.entry(Iana.TCP_CONTROL_BITS, "flags"),
            Map.entry(Iana.TCP_CONTROL_BITS.reverse(), "reverseFlags"),
            Map.entry(Iana.PACKET_DELTA_COUNT.reverse(), "reversePackets"),
            Map.entry(Iana.OCTET_DELTA_COUNT.reverse(), "reverseOctets"),
            Map.entry(Iana.ICMP_TYPE_CODE_IPV4, "icmp"),
            Map.entry(Iana.ICMP_TYPE_CODE_IPV6, "icmp"),
            Map.entry(Iana.IP_CLASS_OF_SERVICE, "tos"),
            Map.entry(Iana.VLAN_ID, "vlan"),
            Map.entry(Iana.DOT1Q_CUSTOMER_VLAN_ID, "innerVlan"),
            Map.entry(Iana.INGRESS_INTERFACE, "in"),
            Map.entry(Iana.EGRESS_INTERFACE, "out"),
            Map.entry(Iana.MPLS_TOP_LABEL_STACK_SECTION, "mpls"));

    private final TextBuffer line;

    FieldText(TextBuffer line) {
        this.line = line;
    }

    static InformationElement element(DataRecord record, int field) {
        return record.template().fields().get(field).element();
    }

    /** Writes a space and {@code name=value}, if there is anything to say. */
    void putDetail(DataRecord record, int field) {
        InformationElement element = element(record, field);
        String name = name(element);
        if (element.type().isList()) {
            putList(record.list(field), element);
        } else if (name.equals("icmp") || !isBlank(record, field)) {
            line.put(' ').escaped(name).put('=');
            putValue(record, field);
        }
    }

    void putValue(DataRecord record, int field) {
        InformationElement element = element(record, field);
        if (element.type().isList()) {
            line.put("...");
        } else if (element.equals(Iana.MPLS_TOP_LABEL_STACK_SECTION) && record.length(field) == 3) {
            byte[] entry = record.octets(field);
            line.unsigned(((entry[0] & 0xff) << 12) | ((entry[1] & 0xff) << 4) | ((entry[2] & 0xff) >> 4));
        } else if (name(element).equals("icmp")) {
            line.unsigned(record.unsigned(field) >> 8).put('/').unsigned(record.unsigned(field) & 0xff);
        } else if (name(element).equals("flags") || name(element).equals("reverseFlags")) {
            for (int bit = 0; bit < TCP_FLAGS.length(); bit++) {
                if (((record.unsigned(field) >> bit) & 1) != 0) {
                    line.put(TCP_FLAGS.charAt(bit));
                }
            }
        } else {
            Values.put(line, RecordView.of(record), field, false);
        }
    }

    private void putList(RecordList list, InformationElement element) {
        if (!list.next()) {
            return;
        }
        boolean basic = list.type() == DataType.BASIC_LIST;
        DataType first = element(list.item(), 0).type();
        line.put(' ');
        if (!basic && (first == DataType.DATE_TIME_MILLISECONDS || first == DataType.DATE_TIME_MICROSECONDS)) {
            int last = list.item().template().fields().size() - 1;
            line.escaped(name(element(list.item(), last))).put("=series(");
            line.unsigned(1 + countRest(list)).put(')');
            return;
        }
        if (basic || element.enterprise() != 0) {
            line.escaped(name(element.enterprise() == 0 ? element(list.item(), 0) : element))
                    .put('=');
        }
        boolean plain = list.semantic() == ListSemantic.UNDEFINED || list.semantic() == ListSemantic.ORDERED;
        line.put(plain || !basic ? "" : list.semantic().toString()).put('[');
        int room = basic ? MOST_VALUES : MOST_RECORDS;
        putItem(list.item(), basic);
        while (--room > 0 && list.next()) {
            line.put(',');
            putItem(list.item(), basic);
        }
        int rest = room > 0 ? 0 : countRest(list);
        line.put(rest == 0 ? "]" : ",+" + rest + "]");
    }

    private void putItem(DataRecord item, boolean basic) {
        if (basic) {
            putValue(item, 0);
            return;
        }
        for (int field = 0; field < item.template().fields().size(); field++) {
            putDetail(item, field);
        }
        line.put(' ');
    }

    private static int countRest(RecordList list) {
        int count = 0;
        while (list.next()) {
            count++;
        }
        return count;
    }

    private static boolean isBlank(DataRecord record, int field) {
        InformationElement element = element(record, field);
        return record.length(field) == 0
                || element.equals(Iana.PADDING_OCTETS)
                || element.equals(Iana.FLOW_DIRECTION)
                || (element.type().isUnsigned() && record.length(field) <= Long.BYTES && record.unsigned(field) == 0);
    }

    private static String name(InformationElement element) {
        return SHORT_NAMES.getOrDefault(element, element.name());
    }
}
