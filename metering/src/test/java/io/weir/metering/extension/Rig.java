package io.weir.metering.extension;

import io.weir.api.DataRecord;
import io.weir.api.DataType;
import io.weir.api.Exporter;
import io.weir.api.Iana;
import io.weir.api.RecordList;
import io.weir.metering.ExtensionCatalog;
import io.weir.metering.FlowExtension;
import io.weir.metering.FlowMeter;
import io.weir.metering.Frame;
import io.weir.metering.LinkType;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;

/** Pushes IP packets through a real meter, and spells out its flow records. */
final class Rig implements Exporter {
    static final long START_MILLIS = 1_700_000_000_000L;

    /** Longer than the idle timeout. */
    private static final long FORGOTTEN_MICROS = 20_000_000;

    /** A record's plain fields by name, and its lists, with each item as its values between spaces. */
    record Row(Map<String, String> fields, List<List<String>> lists) {
        long number(String name) {
            return Long.parseLong(Objects.requireNonNull(fields.get(name), name));
        }
    }

    private final List<Row> rows = new ArrayList<>();
    private final Frame frame = new Frame().linkType(LinkType.RAW);
    private final int maxMessage;
    private final FlowMeter meter;
    private boolean lasting;
    private boolean drained;
    private long originMicros = START_MILLIS * 1000;
    private long latestMicros = originMicros;

    Rig(FlowExtension.Factory extension) {
        this(FlowMeter.builder().with(extension));
    }

    Rig(FlowMeter.Builder builder) {
        this(builder, 65535);
    }

    Rig(FlowMeter.Builder builder, int maxMessage) {
        this.maxMessage = maxMessage;
        meter = builder.build(this);
        at(0);
    }

    static Rig biflow(FlowExtension.Factory extension) {
        return new Rig(FlowMeter.builder().biflow(true).with(extension));
    }

    /** The extensions of these names, as the command finds them. */
    static FlowMeter.Builder meterWith(String names, Map<String, String> settings) {
        return ExtensionCatalog.load().addTo(FlowMeter.builder(), List.of(names.split(",", -1)), settings);
    }

    static FlowMeter.Builder meterWith(String names) {
        return meterWith(names, Map.of());
    }

    Rig linkType(int linkType) {
        frame.linkType(linkType);
        return this;
    }

    /** Sets the time of the packets that follow. */
    Rig at(long micros) {
        frame.timeNanos((originMicros + micros) * 1000);
        latestMicros = Math.max(latestMicros, originMicros + micros);
        return this;
    }

    /** Has the flows end by their timeouts when the records are asked for, and not by closing the meter. */
    Rig lasting() {
        lasting = true;
        return this;
    }

    /** Forgets the records, and counts time from after the last flow's end. */
    Rig anew() {
        rows.clear();
        drained = false;
        originMicros = latestMicros;
        return at(0);
    }

    Rig send(byte[]... packets) {
        for (byte[] packet : packets) {
            sendCut(packet, packet.length);
        }
        return this;
    }

    Rig sendCut(byte[] packet, int captured) {
        meter.onFrame(frame.wrap(packet, 0, captured).wireLength(packet.length));
        return this;
    }

    List<Row> rows() {
        if (!lasting) {
            closeMeter();
        } else if (!drained) {
            drained = true;
            latestMicros += FORGOTTEN_MICROS;
            meter.advanceTo(latestMicros * 1000);
            if (!meter.exportAll().join()) {
                closeMeter();
                throw new AssertionError("a record was lost");
            }
        }
        return rows;
    }

    void closeMeter() {
        try {
            meter.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The only record. */
    Row row() {
        if (rows().size() != 1) {
            throw new AssertionError("expected one record, but got " + rows);
        }
        return rows.get(0);
    }

    /** The items of all lists of all records. */
    List<String> items() {
        return rows().stream()
                .flatMap(row -> row.lists().stream())
                .flatMap(List::stream)
                .toList();
    }

    long total(String name) {
        return rows().stream().mapToLong(row -> row.number(name)).sum();
    }

    @Override
    public int maxMessage() {
        return maxMessage;
    }

    @Override
    public boolean export(DataRecord record) {
        if (record.template().scopeCount() == 0 && record.template().indexOf(Iana.PACKET_DELTA_COUNT) >= 0) {
            Row row = new Row(new LinkedHashMap<>(), new ArrayList<>());
            for (int i = 0; i < record.template().fields().size(); i++) {
                if (type(record, i).isList()) {
                    row.lists().add(itemsOf(record.list(i)));
                } else {
                    row.fields().put(record.template().fields().get(i).element().name(), spell(record, i));
                }
            }
            rows.add(row);
        }
        return true;
    }

    private static List<String> itemsOf(RecordList list) {
        List<String> items = new ArrayList<>();
        while (list.next()) {
            StringJoiner values = new StringJoiner(" ");
            for (int i = 0; i < list.item().template().fields().size(); i++) {
                values.add(spell(list.item(), i));
            }
            items.add(values.toString());
        }
        return items;
    }

    private static String spell(DataRecord record, int field) {
        return switch (type(record, field)) {
            case STRING -> record.string(field);
            case IPV4_ADDRESS, IPV6_ADDRESS -> record.address(field).getHostAddress();
            case DATE_TIME_MILLISECONDS -> (record.epochMillis(field) - START_MILLIS) + "ms";
            case OCTET_ARRAY -> HexFormat.of().formatHex(record.octets(field));
            case DATE_TIME_NANOSECONDS -> (record.epochNanos(field) / 1000 - START_MILLIS * 1000) + "us";
            case MAC_ADDRESS -> HexFormat.ofDelimiter(":").formatHex(record.octets(field));
            case SIGNED8, SIGNED64 -> Long.toString(record.signed(field));
            case FLOAT32 -> Float.toString((float) record.floating(field));
            case BASIC_LIST -> itemsOf(record.list(field)).toString();
            default -> Long.toString(record.unsigned(field));
        };
    }

    private static DataType type(DataRecord record, int field) {
        return record.template().fields().get(field).element().type();
    }
}
