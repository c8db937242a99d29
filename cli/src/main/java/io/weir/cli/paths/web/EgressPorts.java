package io.weir.cli.paths.web;

import io.weir.api.DataRecord;
import io.weir.api.DataType;
import io.weir.api.ElementRegistry;
import io.weir.api.Exporter;
import io.weir.api.ForwardingExporter;
import io.weir.api.internal.Suggestions;
import io.weir.api.internal.query.Cells;
import io.weir.api.internal.query.ColumnReader;
import io.weir.api.internal.query.QueryColumn;
import io.weir.collector.internal.print.TextBuffer;
import io.weir.paths.internal.sample.PointInput;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** The ports through which each point last forwarded each multicast group, from the records that pass by. */
final class EgressPorts {
    private static final List<QueryColumn> COLUMNS =
            QueryColumn.parseAll("destination,source,ingressName,egressNames", ElementRegistry.iana());
    private static final int GROUP = 0;
    private static final int SOURCE = 1;
    private static final int INGRESS = 2;
    private static final int EGRESS = 3;

    private static final int OCTETS_OF_AN_ENTRY = 200;

    private static final int OCTETS_OF_A_PART = 1 << 18;

    /** The longest unused come first. */
    private final Map<Key, Ports> latest = new LinkedHashMap<>(16, 0.75f, true);

    private final long mostOctets;
    private final Key sought = new Key();
    private long octets;

    private static final class Ports {
        /** Those of the ingress, and of the egress in each part of the record. */
        final byte[] cells;

        /** Whether a record has passed here since other instances were last told. */
        boolean fresh;

        Ports(byte[] cells, boolean fresh) {
            this.cells = cells;
            this.fresh = fresh;
        }
    }

    /** Mutable, so that a record that changes nothing allocates nothing. Those in the map stay as they are. */
    private static final class Key {
        /** The group, the source, and their length. */
        final byte[] addresses = new byte[33];

        String point = "";

        Key set(String name, byte[] group, int groupAt, byte[] source, int sourceAt, int length) {
            point = name;
            Arrays.fill(addresses, (byte) length);
            System.arraycopy(group, groupAt, addresses, 0, length);
            System.arraycopy(source, sourceAt, addresses, 16, length);
            return this;
        }

        Key copy() {
            return new Key().set(point, addresses, 0, addresses, 16, addresses[32]);
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Key key && point.equals(key.point) && Arrays.equals(addresses, key.addresses);
        }

        @Override
        public int hashCode() {
            return 31 * point.hashCode() + Arrays.hashCode(addresses);
        }
    }

    EgressPorts(long mostOctets) {
        this.mostOctets = mostOctets;
    }

    /** Stands in front of one of a matcher's inputs. */
    Exporter tap(Exporter input) {
        return input instanceof PointInput named ? new Tap(named) : input;
    }

    private final class Tap extends ForwardingExporter {
        private final PointInput input;
        private final ColumnReader flow = new ColumnReader(COLUMNS);
        private final Cells group = new Cells();
        private final Cells source = new Cells();
        private final Cells ports = new Cells();

        Tap(PointInput input) {
            super(input);
            this.input = input;
        }

        @Override
        public boolean export(DataRecord record) {
            boolean taken = input.export(record);
            if (taken
                    && flow.moveTo(record)
                    && isMulticast()
                    && read(SOURCE, source)
                    && source.type() == group.type()) {
                flow.read(EGRESS, flow.isLaterPart() ? ports.clear() : flow.read(INGRESS, ports.clear()));
                keep(input.pointOf(record), group, source, ports, flow.isLaterPart());
            }
            return taken;
        }

        private boolean isMulticast() {
            if (!read(GROUP, group)) {
                return false;
            }
            int first = group.array()[group.offset()] & 0xff;
            return group.type() == DataType.IPV4_ADDRESS ? first >> 4 == 0xe : first == 0xff;
        }

        private boolean read(int column, Cells address) {
            return flow.read(column, address.clear()).nextCell() && address.nextValue() && address.isAddress();
        }
    }

    private synchronized void keep(String point, Cells group, Cells source, Cells ports, boolean continues) {
        Ports before = latest.get(
                sought.set(point, group.array(), group.offset(), source.array(), source.offset(), group.length()));
        if (before != null && Arrays.equals(before.cells, 0, before.cells.length, ports.array(), 0, ports.size())) {
            before.fresh = true;
        } else if (before != null || !continues) {
            byte[] head = before != null && continues ? before.cells : new byte[0];
            byte[] after = Arrays.copyOf(head, head.length + ports.size());
            System.arraycopy(ports.array(), 0, after, head.length, ports.size());
            put(sought.copy(), new Ports(after, true));
        }
    }

    private void put(Key key, Ports ports) {
        Ports before = latest.put(key, ports);
        octets += ports.cells.length - (before == null ? -OCTETS_OF_AN_ENTRY : before.cells.length);
        for (Iterator<Ports> oldest = latest.values().iterator(); octets > mostOctets; oldest.remove()) {
            octets -= OCTETS_OF_AN_ENTRY + oldest.next().cells.length;
        }
    }

    /** The entries for which records have passed since the last call, in parts for another instance to {@link #learn}. */
    synchronized List<byte[]> takeFresh() {
        List<byte[]> parts = new ArrayList<>();
        ByteArrayOutputStream part = new ByteArrayOutputStream();
        latest.forEach((key, ports) -> {
            if (ports.fresh) {
                ports.fresh = false;
                for (byte[] field : List.of(key.point.getBytes(StandardCharsets.UTF_8), key.addresses, ports.cells)) {
                    part.writeBytes(ByteBuffer.allocate(Integer.BYTES)
                            .putInt(field.length)
                            .array());
                    part.writeBytes(field);
                }
            }
            if (part.size() >= OCTETS_OF_A_PART) {
                parts.add(part.toByteArray());
                part.reset();
            }
        });
        if (part.size() > 0) {
            parts.add(part.toByteArray());
        }
        return parts;
    }

    synchronized void learn(byte[] part) {
        for (ByteBuffer in = ByteBuffer.wrap(part); in.hasRemaining(); ) {
            String point = new String(field(in), StandardCharsets.UTF_8);
            byte[] addresses = field(in);
            Key key = new Key().set(point, addresses, 0, addresses, 16, addresses[32]);
            Ports told = new Ports(field(in), false);
            Ports own = latest.get(key);
            if (own == null || !own.fresh) {
                put(key, told);
            }
        }
    }

    private static byte[] field(ByteBuffer in) {
        byte[] field = new byte[in.getInt()];
        in.get(field);
        return field;
    }

    /** Lists those of these points that have exported a list of egress ports for the group. */
    synchronized void putJson(TextBuffer out, Channel channel, Set<String> points) {
        byte[] group = channel.group().getAddress();
        byte[] source = channel.source().getAddress();
        Map<String, List<List<String>>> found = new TreeMap<>();
        for (String point : points) {
            Ports stored = latest.get(sought.set(point, group, 0, source, 0, Math.min(group.length, source.length)));
            List<List<String>> sides = stored == null ? List.of() : names(stored.cells);
            if (!sides.isEmpty()) {
                found.put(point, sides);
            }
        }
        JsonArrays.put(out, found.entrySet(), entry -> {
            out.put("{\"point\":").quoted(entry.getKey());
            JsonArrays.put(out.put(",\"in\":"), entry.getValue().get(0), out::quoted);
            JsonArrays.put(out.put(",\"out\":"), entry.getValue().get(1), out::quoted);
            out.put('}');
        });
    }

    /** The ingress and the egress, or nothing if the record did not say where its packets went. */
    private static List<List<String>> names(byte[] stored) {
        List<List<String>> sides = List.of(new ArrayList<>(), new ArrayList<>());
        Cells cells = new Cells().load(stored, 0, stored.length);
        for (int cell = 0; cells.nextCell(); cell++) {
            if (cell == 1 && cells.isAbsent()) {
                return List.of();
            }
            while (cells.nextValue()) {
                String name = new String(cells.array(), cells.offset(), cells.length(), StandardCharsets.UTF_8);
                sides.get(Math.min(cell, 1)).add(Suggestions.printable(name));
            }
        }
        return sides;
    }
}
