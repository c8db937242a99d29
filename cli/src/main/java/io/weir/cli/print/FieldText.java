package io.weir.cli.print;

import io.weir.api.DataRecord;
import io.weir.api.DataType;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.ListSemantic;
import io.weir.api.RecordList;
import io.weir.api.internal.RecordView;
import io.weir.api.internal.query.ColumnReader;
import io.weir.collector.internal.print.TextBuffer;
import io.weir.collector.internal.print.Values;
import java.util.Map;
import java.util.Set;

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

    private static final Set<String> UNINTERESTING = Set.of(
            "flowEndReason",
            "flowId",
            "paddingOctets",
            "flowDirection",
            "biflowDirection",
            "dnsID",
            "dnsQueryResponse");

    private final TextBuffer line;
    private final ColumnReader flow;
    private String separator = " ";

    FieldText(TextBuffer line, ColumnReader flow) {
        this.line = line;
        this.flow = flow;
    }

    static InformationElement element(DataRecord record, int field) {
        return record.template().fields().get(field).element();
    }

    /** Writes a space and {@code name=value}, if there is anything to say. */
    void putDetail(DataRecord record, int field) {
        InformationElement element = element(record, field);
        String name = name(element);
        if (element.type().isList()) {
            putList(record.list(field));
        } else if (name.equals("icmp") || !isBlank(record, field)) {
            putName(element);
            putValue(record, field);
        }
    }

    void putValue(DataRecord record, int field) {
        InformationElement element = element(record, field);
        boolean isInterface = element.equals(Iana.INGRESS_INTERFACE) || element.equals(Iana.EGRESS_INTERFACE);
        byte[] interfaceName = isInterface ? flow.interfaceName(record.unsigned(field)) : null;
        if (element.type().isList()) {
            line.put("...");
        } else if (interfaceName != null) {
            line.printable(interfaceName, 0, interfaceName.length);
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

    private void putList(RecordList list) {
        if (!list.next()) {
            return;
        }
        DataRecord first = list.item();
        DataType type = element(first, 0).type();
        if (list.type() == DataType.BASIC_LIST) {
            putName(element(first, 0));
            boolean plain = list.semantic() == ListSemantic.UNDEFINED || list.semantic() == ListSemantic.ORDERED;
            line.put(plain ? "" : list.semantic().toString());
            putValues(list);
        } else if (type == DataType.DATE_TIME_MILLISECONDS || type == DataType.DATE_TIME_MICROSECONDS) {
            putName(element(first, first.template().fields().size() - 1));
            line.put("series(").unsigned(1 + countRest(list)).put(')');
        } else {
            putRecords(list);
        }
    }

    private void putValues(RecordList list) {
        int shown = 0;
        do {
            line.put(shown == 0 ? '[' : ',');
            putValue(list.item(), 0);
        } while (++shown < MOST_VALUES && list.next());
        endList(shown < MOST_VALUES ? 0 : countRest(list));
    }

    private void putRecords(RecordList list) {
        line.put(separator).put('[');
        separator = "";
        int shown = 0;
        do {
            int before = line.size();
            DataRecord item = list.item();
            for (int field = 0; field < item.template().fields().size(); field++) {
                putDetail(item, field);
            }
            if (line.size() > before) {
                shown++;
                separator = "; ";
            }
        } while (shown < MOST_RECORDS && list.next());
        endList(shown < MOST_RECORDS ? 0 : countRest(list));
        separator = " ";
    }

    private void endList(int more) {
        if (more > 0) {
            line.put(" +").unsigned(more).put(" more");
        }
        line.put(']');
    }

    private void putName(InformationElement element) {
        line.put(separator).escaped(name(element)).put('=');
        separator = " ";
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
                || UNINTERESTING.contains(element.name())
                || (element.type().isUnsigned() && record.length(field) <= Long.BYTES && record.unsigned(field) == 0);
    }

    private static String name(InformationElement element) {
        return SHORT_NAMES.getOrDefault(element, element.name());
    }
}
