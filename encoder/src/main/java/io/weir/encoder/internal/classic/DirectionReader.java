package io.weir.encoder.internal.classic;

import static io.weir.encoder.internal.classic.FlowColumn.ALL;
import static io.weir.encoder.internal.classic.FlowColumn.ALWAYS;
import static io.weir.encoder.internal.classic.FlowColumn.COUNTERS;
import static io.weir.encoder.internal.classic.FlowColumn.CUSTOMER_VLAN;
import static io.weir.encoder.internal.classic.FlowColumn.DESTINATION_AS;
import static io.weir.encoder.internal.classic.FlowColumn.DESTINATION_IPV4;
import static io.weir.encoder.internal.classic.FlowColumn.DESTINATION_IPV6;
import static io.weir.encoder.internal.classic.FlowColumn.DESTINATION_MAC;
import static io.weir.encoder.internal.classic.FlowColumn.DESTINATION_MASK_IPV4;
import static io.weir.encoder.internal.classic.FlowColumn.DESTINATION_MASK_IPV6;
import static io.weir.encoder.internal.classic.FlowColumn.DESTINATION_PORT;
import static io.weir.encoder.internal.classic.FlowColumn.DOT1Q_VLAN;
import static io.weir.encoder.internal.classic.FlowColumn.EGRESS;
import static io.weir.encoder.internal.classic.FlowColumn.END;
import static io.weir.encoder.internal.classic.FlowColumn.END_REASON;
import static io.weir.encoder.internal.classic.FlowColumn.FIREWALL_EVENT;
import static io.weir.encoder.internal.classic.FlowColumn.FLOWS;
import static io.weir.encoder.internal.classic.FlowColumn.ICMP_IPV4;
import static io.weir.encoder.internal.classic.FlowColumn.ICMP_IPV6;
import static io.weir.encoder.internal.classic.FlowColumn.IPV4;
import static io.weir.encoder.internal.classic.FlowColumn.IPV6;
import static io.weir.encoder.internal.classic.FlowColumn.LABELS;
import static io.weir.encoder.internal.classic.FlowColumn.LABEL_1;
import static io.weir.encoder.internal.classic.FlowColumn.OCTETS;
import static io.weir.encoder.internal.classic.FlowColumn.PACKETS;
import static io.weir.encoder.internal.classic.FlowColumn.PROTOCOL;
import static io.weir.encoder.internal.classic.FlowColumn.RATE;
import static io.weir.encoder.internal.classic.FlowColumn.SOURCE_AS;
import static io.weir.encoder.internal.classic.FlowColumn.SOURCE_IPV4;
import static io.weir.encoder.internal.classic.FlowColumn.SOURCE_IPV6;
import static io.weir.encoder.internal.classic.FlowColumn.SOURCE_MAC;
import static io.weir.encoder.internal.classic.FlowColumn.SOURCE_MASK_IPV4;
import static io.weir.encoder.internal.classic.FlowColumn.SOURCE_MASK_IPV6;
import static io.weir.encoder.internal.classic.FlowColumn.SOURCE_PORT;
import static io.weir.encoder.internal.classic.FlowColumn.START;
import static io.weir.encoder.internal.classic.FlowColumn.TOTAL_OCTETS;
import static io.weir.encoder.internal.classic.FlowColumn.TOTAL_PACKETS;
import static io.weir.encoder.internal.classic.FlowColumn.VLAN;
import static io.weir.encoder.internal.classic.FlowColumn.first;
import static io.weir.encoder.internal.classic.FlowColumn.setOf;
import static io.weir.encoder.internal.classic.SourceFields.ABSENT;

import io.weir.api.DataType;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.internal.RecordView;
import io.weir.encoder.internal.profile.ListedFields;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Reads one direction of the flows of one template into columns. */
final class DirectionReader {
    private static final int ICMP = 1;
    private static final int ICMPV6 = 58;

    /** What stands in for a column that a template lacks. A masked address goes as the address, beside its length. */
    private static final Map<FlowColumn, InformationElement> STAND_INS = Map.of(
            SOURCE_IPV4, Iana.SOURCE_IPV4_PREFIX,
            DESTINATION_IPV4, Iana.DESTINATION_IPV4_PREFIX,
            SOURCE_IPV6, Iana.SOURCE_IPV6_PREFIX,
            DESTINATION_IPV6, Iana.DESTINATION_IPV6_PREFIX);

    /** Pairs of columns that change places in the reverse direction. */
    private static final List<FlowColumn> MIRRORED = List.of(
            SOURCE_IPV4, DESTINATION_IPV4,
            SOURCE_IPV6, DESTINATION_IPV6,
            SOURCE_PORT, DESTINATION_PORT,
            SOURCE_MAC, DESTINATION_MAC,
            SOURCE_MASK_IPV4, DESTINATION_MASK_IPV4,
            SOURCE_MASK_IPV6, DESTINATION_MASK_IPV6,
            SOURCE_AS, DESTINATION_AS);

    /** What holds for both directions, unless the reverse one has a value of its own. */
    private static final long SHARED =
            setOf(PROTOCOL, ICMP_IPV4, ICMP_IPV6, FLOWS, END_REASON, VLAN, DOT1Q_VLAN, CUSTOMER_VLAN, FIREWALL_EVENT);

    private final SourceFields fields;
    private final boolean reverse;
    private final int[] sources = new int[ALL.size()];
    private final int[] basicLists;
    private final int icmpType;
    private final int icmpCode;
    private final boolean answersIcmp;
    private long columns;

    DirectionReader(SourceFields fields, boolean reverse) {
        this.fields = fields;
        this.reverse = reverse;
        for (FlowColumn column : ALL) {
            if ((column.bit & (COUNTERS | setOf(START, END, RATE))) == 0) {
                bind(column, reverse ? findReverse(column) : findForward(column));
            }
        }
        bindCounter(
                PACKETS, TOTAL_PACKETS, Iana.INITIATOR_PACKETS, Iana.RESPONDER_PACKETS, Iana.POST_PACKET_DELTA_COUNT);
        bindCounter(OCTETS, TOTAL_OCTETS, Iana.INITIATOR_OCTETS, Iana.RESPONDER_OCTETS, Iana.POST_OCTET_DELTA_COUNT);
        icmpType = fields.find(Iana.ICMP_TYPE_IPV4, Iana.ICMP_TYPE_IPV6);
        icmpCode = fields.find(Iana.ICMP_CODE_IPV4, Iana.ICMP_CODE_IPV6);
        answersIcmp = reverse
                && fields.find(Iana.ICMP_TYPE_CODE_IPV4.reverse(), Iana.ICMP_TYPE_CODE_IPV6.reverse()) == ABSENT;
        List<Integer> lists = new ArrayList<>();
        for (int i = 0; i < fields.all.size(); i++) {
            if (fields.all.get(i).element().type() == DataType.BASIC_LIST) {
                lists.add(i);
            }
        }
        basicLists = lists.stream().mapToInt(Integer::intValue).toArray();
    }

    private void bind(FlowColumn column, int field) {
        sources[column.index] = field;
        columns |= field == ABSENT ? 0 : column.bit;
    }

    private int findForward(FlowColumn column) {
        InformationElement element = column.field.element();
        return switch (column) {
            case SOURCE_PORT -> fields.find(element, Iana.TCP_SOURCE_PORT, Iana.UDP_SOURCE_PORT);
            case DESTINATION_PORT -> fields.find(element, Iana.TCP_DESTINATION_PORT, Iana.UDP_DESTINATION_PORT);
            default -> fields.find(element, STAND_INS.getOrDefault(column, element));
        };
    }

    private int findReverse(FlowColumn column) {
        int mirrored = MIRRORED.indexOf(column);
        if (mirrored >= 0) {
            return findForward(MIRRORED.get(mirrored ^ 1));
        }
        int own = findOwn(column.field.element());
        return own == ABSENT && (column.bit & SHARED) != 0 ? findForward(column) : own;
    }

    private int findOwn(InformationElement element) {
        if (!reverse) {
            return fields.find(element);
        }
        return element.isReversible() ? fields.find(element.reverse()) : ABSENT;
    }

    /** Takes one count only, as collectors add up or overwrite a second. Firewalls and egress meters have no delta. */
    private void bindCounter(
            FlowColumn delta,
            FlowColumn total,
            InformationElement initiator,
            InformationElement responder,
            InformationElement post) {
        int field = findOwn(delta.field.element());
        if (field == ABSENT) {
            field = fields.find(reverse ? responder : initiator);
        }
        if (field == ABSENT) {
            bind(total, findOwn(total.field.element()));
        }
        boolean onlyPost = fields.find(delta.field.element(), total.field.element(), initiator) == ABSENT;
        bind(delta, field == ABSENT && onlyPost ? findOwn(post) : field);
    }

    boolean hasAny(long set) {
        return (columns & set) != 0;
    }

    /** Reads all but the times and the rate. */
    void read(RecordView record, ListedFields listed, ClassicFlow flow) {
        flow.clear();
        for (long rest = columns; rest != 0; rest &= rest - 1) {
            FlowColumn column = first(rest);
            int field = sources[column.index];
            boolean wide = column.field.length() > Long.BYTES;
            long low = wide ? fields.holder(record, field).ipv6Low(fields.index(field)) : 0;
            flow.set(column, fields.bits(record, field), low);
        }
        flow.require(ALWAYS);
        settleAddresses(flow);
        settleIcmp(record, flow);
        if (basicLists.length > 0) {
            readLists(record, listed, flow);
        }
    }

    /** Some exporters send both versions and fill one. pmacct ignores a flow that has neither. */
    private static void settleAddresses(ClassicFlow flow) {
        boolean ipv6 = flow.hasAny(IPV6) && (!flow.hasAny(IPV4) || !flow.isZero(IPV6));
        flow.remove(ipv6 ? IPV4 : IPV6);
        flow.require(ipv6 ? IPV6 : IPV4);
    }

    /** Some collectors look for type and code in the destination port, and the others in the element for them. */
    private void settleIcmp(RecordView record, ClassicFlow flow) {
        long protocol = flow.get(PROTOCOL);
        long typeCode = flow.get(ICMP_IPV4) | flow.get(ICMP_IPV6);
        boolean stated = flow.hasAny(ICMP_IPV4.bit | ICMP_IPV6.bit);
        flow.remove(ICMP_IPV4.bit | ICMP_IPV6.bit);
        if (protocol != ICMP && protocol != ICMPV6) {
            return;
        }
        if (!stated && icmpType != ABSENT) {
            typeCode = fields.bits(record, icmpType) << Byte.SIZE | fields.bits(record, icmpCode);
        } else if (typeCode == 0) {
            typeCode = flow.get(reverse ? SOURCE_PORT : DESTINATION_PORT);
        }
        if (answersIcmp) {
            typeCode = answerTo(typeCode, protocol == ICMPV6);
        }
        flow.set(protocol == ICMP ? ICMP_IPV4 : ICMP_IPV6, typeCode);
        flow.set(SOURCE_PORT, 0);
        flow.set(DESTINATION_PORT, typeCode);
    }

    /** An echo request pairs with its reply, and any other message with its like. */
    private static long answerTo(long typeCode, boolean ipv6) {
        long type = typeCode >>> Byte.SIZE;
        if (ipv6) {
            return type == 128 || type == 129 ? typeCode ^ 0x100 : typeCode;
        }
        return type == 8 || type == 0 ? typeCode ^ 0x800 : typeCode;
    }

    private void readLists(RecordView record, ListedFields listed, ClassicFlow flow) {
        listed.clearFor(reverse);
        for (int field : basicLists) {
            listed.read(fields.holder(record, field).list(fields.index(field)));
        }
        if (flow.get(EGRESS) == 0) {
            flow.set(EGRESS, listed.egress());
        }
        for (int i = 0; i < listed.labelCount() && !hasAny(LABEL_1.bit); i++) {
            flow.set(LABELS.get(i), listed.label(i));
        }
    }
}
