package io.weir.collector.internal.delay;

import io.weir.api.DataRecord;
import io.weir.api.RecordList;
import io.weir.api.Template;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.WeakHashMap;

/** Takes the packets out of both points' records, and sorts them by flow and time. */
public final class Samples implements Closeable {
    final Point first = new Point();
    final Point second = new Point();
    final long offsetMicros;

    /** Rows of flow hash, time on the first point's clock, and digest times two plus one if from the second point. */
    final RowSorter packets;

    /** Rows of flow hash and key, at least one for each flow. */
    final RowSorter keys;

    private final Map<Template, Fields> fields = new WeakHashMap<>();
    private final FlowKey key = new FlowKey();
    private final long[] row = new long[1 + FlowKey.LONGS];

    /** The flows whose keys were stored last, which saves storing most repeats. */
    private final long[] recentFlows = new long[1 << 14];

    public Samples(Path folder, long offsetMicros) {
        this.offsetMicros = offsetMicros;
        packets = new RowSorter(3, folder);
        keys = new RowSorter(1 + FlowKey.LONGS, folder);
    }

    public synchronized boolean add(DataRecord record, boolean atSecond) {
        if (record.template().scopeCount() > 0) {
            (atSecond ? second : first).seeOptions(record);
            return true;
        }
        (atSecond ? second : first).records++;
        Fields flow = fields(record.template());
        if (flow.isSample()) {
            add(register(flow, record, false), flow, record, atSecond);
        }
        // A biflow has each series twice, forward first.
        boolean reverse = false;
        for (int field : flow.lists) {
            if (addSeries(flow, record, record.list(field), reverse, atSecond)) {
                reverse = flow.isBiflow();
            }
        }
        return true;
    }

    /** Returns whether the list is a series of packets, even an empty one. */
    private boolean addSeries(Fields flow, DataRecord record, RecordList list, boolean reverse, boolean atSecond) {
        boolean series = false;
        while (list.nextBlock()) {
            Template template = list.template();
            Fields items = template == null ? null : fields(template);
            if (items != null && items.isSample()) {
                series = true;
                long hash = register(flow, record, reverse);
                while (list.nextInBlock()) {
                    add(hash, items, list.item(), atSecond);
                }
            }
        }
        return series;
    }

    private long register(Fields flow, DataRecord record, boolean reverse) {
        flow.readKey(record, reverse, key);
        long hash = key.hash();
        int slot = (int) hash & (recentFlows.length - 1);
        if (recentFlows[slot] != hash || hash == 0) {
            recentFlows[slot] = hash;
            row[0] = hash;
            key.store(row, 1);
            keys.add(row);
        }
        return hash;
    }

    private void add(long flow, Fields items, DataRecord sample, boolean atSecond) {
        long micros = items.micros(sample) - (atSecond ? offsetMicros : 0);
        int digest = items.digest(sample);
        row[0] = flow;
        row[1] = micros;
        row[2] = digest * 2L + (atSecond ? 1 : 0);
        packets.add(row);
        (atSecond ? second : first).see(flow, digest, micros);
    }

    private Fields fields(Template template) {
        return fields.computeIfAbsent(template, Fields::new);
    }

    @Override
    public synchronized void close() throws IOException {
        try (packets) {
            keys.close();
        }
    }
}
