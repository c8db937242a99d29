package io.weir.metering.forwarding;

import io.weir.api.DataRecord;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.RecordList;
import io.weir.metering.Direction;
import io.weir.metering.FlowMeter;
import io.weir.metering.Frame;
import io.weir.metering.LinkType;
import io.weir.metering.MeterCounters;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/** Pushes what a device's ports see into a real meter, and keeps the records. Times count in microseconds. */
final class Device {
    static final long START_MICROS = 1_700_000_000_000_000L;

    final FlowMeter meter;

    private final Queue<DataRecord> records = new ConcurrentLinkedQueue<>();
    private final Frame frame = new Frame();
    private boolean cooked;
    private int sender;

    Device(FlowMeter.Builder builder) {
        meter = builder.build(record -> records.add(record.copy()));
    }

    /** From now on frames look as they do on the device {@code any}. */
    Device cooked() {
        cooked = true;
        return this;
    }

    /** From now on cooked frames have this link source address. */
    Device from(int address) {
        sender = address;
        return this;
    }

    Device in(long micros, int port, Datagram packet) {
        return see(micros, port, Direction.INGRESS, packet);
    }

    /** The packet leaves through these ports, a microsecond apart. */
    Device out(long micros, Datagram packet, int... ports) {
        for (int i = 0; i < ports.length; i++) {
            see(micros + i, ports[i], Direction.EGRESS, packet);
        }
        return this;
    }

    /** A packet of unknown place, with the egress interfaces that the device states. */
    Device pass(long micros, Datagram packet, int... forwardedTo) {
        wrap(micros, packet.ethernet());
        for (int port : forwardedTo) {
            frame.forwardedTo(port);
        }
        meter.onFrame(frame);
        return this;
    }

    private Device see(long micros, int port, Direction direction, Datagram packet) {
        meter.onFrame(
                cooked
                        ? wrap(micros, packet.sll2(port, direction == Direction.EGRESS, sender))
                                .linkType(LinkType.LINUX_SLL2)
                        : wrap(micros, packet.ethernet()).observedOn(port, direction));
        return this;
    }

    Frame wrap(long micros, byte[] octets) {
        return frame.wrap(octets, 0, octets.length).timeNanos((START_MICROS + micros) * 1000);
    }

    MeterCounters close() throws IOException {
        meter.close();
        return meter.counters();
    }

    /** The records so far that have this element. */
    List<DataRecord> having(InformationElement element) {
        return records.stream().filter(record -> record.indexOf(element) >= 0).toList();
    }

    /** Closes the meter, and gives its flow records. */
    List<DataRecord> flows() throws IOException {
        close();
        return having(Iana.PACKET_DELTA_COUNT);
    }

    /** Each flow as in {@code in 1: 10 packets, 20 copies, allOf [2, 3]}. */
    List<String> egress() throws IOException {
        List<String> lines = new ArrayList<>();
        for (DataRecord flow : flows()) {
            int list = flow.indexOf(Iana.BASIC_LIST);
            String place = flow.indexOf(Iana.EGRESS_INTERFACE) < 0
                    ? "in " + value(flow, Iana.INGRESS_INTERFACE)
                    : "out " + value(flow, Iana.EGRESS_INTERFACE);
            lines.add(place + ": " + value(flow, Iana.PACKET_DELTA_COUNT) + " packets, " + flow.unsigned(list + 1)
                    + " copies, " + ports(flow.list(list)));
        }
        return lines;
    }

    static String ports(RecordList list) {
        List<Long> ports = new ArrayList<>();
        while (list.next()) {
            ports.add(list.item().unsigned(0));
        }
        return list.semantic() + " " + ports;
    }

    static long value(DataRecord record, InformationElement element) {
        return record.unsigned(record.indexOf(element));
    }

    /** The fields that have this element. */
    static List<Integer> fieldsOf(DataRecord record, InformationElement element) {
        List<Integer> fields = new ArrayList<>();
        for (int i = 0; i < record.template().fields().size(); i++) {
            if (record.template().fields().get(i).element().equals(element)) {
                fields.add(i);
            }
        }
        return fields;
    }

    /** A record as {@code name=value ...}, with the items of each list between braces. */
    static String text(DataRecord record) {
        List<String> fields = new ArrayList<>();
        for (int i = 0; i < record.template().fields().size(); i++) {
            InformationElement element = record.template().fields().get(i).element();
            Object value = switch (element.type()) {
                case FLOAT64 -> record.floating(i);
                case BOOLEAN -> record.bool(i);
                case STRING -> record.string(i);
                case IPV4_ADDRESS, IPV6_ADDRESS -> record.address(i).getHostAddress();
                case DATE_TIME_MILLISECONDS, DATE_TIME_MICROSECONDS -> record.epochNanos(i);
                case BASIC_LIST, SUB_TEMPLATE_LIST, SUB_TEMPLATE_MULTI_LIST -> text(record.list(i));
                default -> record.unsigned(i);
            };
            fields.add(element + "=" + value);
        }
        return String.join(" ", fields);
    }

    static String text(RecordList list) {
        StringBuilder text = new StringBuilder(list.semantic().toString());
        while (list.next()) {
            text.append('{').append(text(list.item())).append('}');
        }
        return text.toString();
    }
}
