package io.weir.paths.internal.sample;

import io.weir.api.DataRecord;
import io.weir.api.DataType;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.Template;
import java.util.stream.IntStream;

/** Where the records of one template hold what the matcher needs; -1 for what they lack. */
final class SampleFields {
    private static final int ICMP = 1;
    private static final int ICMP_V6 = 58;
    private static final int MORE_FRAGMENTS = 0x20;

    final int[] lists;

    private final int time;
    private final int digest;
    private final int fragmentFlags;
    private final int fragmentOffset;
    private final int endReason;
    private final boolean ipv6;
    private final int source;
    private final int destination;
    private final int protocol;
    private final int sourcePort;
    private final int destinationPort;
    private final int icmp;
    private final int reverseIcmp;
    private final boolean biflow;

    SampleFields(Template template) {
        lists = IntStream.range(0, template.fields().size())
                .filter(i -> template.fields().get(i).element().type().isList())
                .toArray();
        time = find(
                template,
                Iana.OBSERVATION_TIME_MICROSECONDS,
                Iana.OBSERVATION_TIME_NANOSECONDS,
                Iana.OBSERVATION_TIME_MILLISECONDS);
        digest = find(template, Iana.DIGEST_HASH_VALUE);
        fragmentFlags = find(template, Iana.FRAGMENT_FLAGS);
        fragmentOffset = find(template, Iana.FRAGMENT_OFFSET);
        endReason = find(template, Iana.FLOW_END_REASON);
        source = find(template, Iana.SOURCE_IPV4_ADDRESS, Iana.SOURCE_IPV6_ADDRESS);
        ipv6 = source >= 0 && template.fields().get(source).element().type() == DataType.IPV6_ADDRESS;
        destination = find(template, ipv6 ? Iana.DESTINATION_IPV6_ADDRESS : Iana.DESTINATION_IPV4_ADDRESS);
        protocol = find(template, Iana.PROTOCOL_IDENTIFIER);
        sourcePort = find(template, Iana.SOURCE_TRANSPORT_PORT);
        destinationPort = find(template, Iana.DESTINATION_TRANSPORT_PORT);
        InformationElement typeCode = ipv6 ? Iana.ICMP_TYPE_CODE_IPV6 : Iana.ICMP_TYPE_CODE_IPV4;
        icmp = find(template, typeCode);
        reverseIcmp = find(template, typeCode.reverse());
        biflow = template.fields().stream()
                .anyMatch(field -> field.element().enterprise() == InformationElement.REVERSE_ENTERPRISE);
    }

    /** The earliest field with one of these elements, unless it was sent with a length that its type cannot have. */
    static int find(Template template, InformationElement... elements) {
        int earliest = -1;
        for (InformationElement element : elements) {
            int field = template.indexOf(element);
            if (field >= 0
                    && template.fields().get(field).element().type() != DataType.OCTET_ARRAY
                    && (earliest < 0 || field < earliest)) {
                earliest = field;
            }
        }
        return earliest;
    }

    /** Whether each record stands for one packet. */
    boolean isSample() {
        return time >= 0 && digest >= 0;
    }

    boolean isBiflow() {
        return biflow;
    }

    long micros(DataRecord sample) {
        return sample.epochNanos(time) / 1000;
    }

    int digest(DataRecord sample) {
        return Long.hashCode(sample.unsigned(digest));
    }

    /** Which part of its datagram a packet is, as {@link SampleSeries#parts} has it. */
    byte part(DataRecord sample) {
        if (number(sample, fragmentOffset) != 0) {
            return SampleSeries.LATER_FRAGMENT;
        }
        return (number(sample, fragmentFlags) & MORE_FRAGMENTS) != 0 ? SampleSeries.FIRST_FRAGMENT : SampleSeries.WHOLE;
    }

    int endReason(DataRecord flow) {
        return number(flow, endReason);
    }

    /** Reads the key of a flow, or that of the reverse direction of a biflow. */
    void readKey(DataRecord flow, boolean reverse, FlowIdentity key) {
        readAddress(flow, source, reverse, key);
        readAddress(flow, destination, !reverse, key);
        int number = number(flow, protocol);
        int typeCode = number == (ipv6 ? ICMP_V6 : ICMP) ? number(flow, icmp) : 0;
        if (reverse && number == (ipv6 ? ICMP_V6 : ICMP)) {
            typeCode = reverseIcmp >= 0 ? number(flow, reverseIcmp) : otherEcho(typeCode);
        }
        int from = number(flow, reverse ? destinationPort : sourcePort);
        key.setRest(ipv6, number, from, number(flow, reverse ? sourcePort : destinationPort), typeCode);
    }

    private int otherEcho(int typeCode) {
        int type = typeCode >> 8;
        boolean echo = ipv6 ? type == 128 || type == 129 : type == 0 || type == 8;
        return echo ? typeCode ^ (ipv6 ? 0x100 : 0x800) : typeCode;
    }

    private void readAddress(DataRecord flow, int field, boolean asDestination, FlowIdentity key) {
        if (field >= 0 && ipv6) {
            key.setAddress(asDestination, flow.ipv6High(field), flow.ipv6Low(field));
        } else {
            key.setAddress(asDestination, 0, field < 0 ? 0 : Integer.toUnsignedLong(flow.ipv4(field)));
        }
    }

    private static int number(DataRecord flow, int field) {
        return field < 0 ? 0 : (int) flow.unsigned(field);
    }
}
