package io.weir.metering.internal.pipeline;

import io.weir.metering.MeterCounters;
import io.weir.metering.internal.export.ExportThread;
import io.weir.metering.internal.parse.FrameCounts;
import io.weir.metering.internal.table.TableCounts;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;

/** Adds up the counts of a meter's lanes and tables, those that have ended too. Any thread may call any method. */
public final class Totals {
    final AtomicLong kernelDrops = new AtomicLong();

    /** Packets that were pushed after closing had begun. */
    final AtomicLong late = new AtomicLong();

    private final List<FrameCounts> lanes = new CopyOnWriteArrayList<>();
    private final List<TableCounts> tables = new CopyOnWriteArrayList<>();
    private final ExportThread export;
    private final int maxFlows;

    Totals(ExportThread export, int maxFlows) {
        this.export = export;
        this.maxFlows = maxFlows;
    }

    /** Returns the lane's number. */
    synchronized int add(FrameCounts lane) {
        lanes.add(lane);
        return lanes.size() - 1;
    }

    void add(TableCounts table) {
        tables.add(table);
    }

    long lostPackets() {
        return kernelDrops.get() + ignoredPackets();
    }

    long ignoredPackets() {
        return late.get() + tablesTogether().ignoredPackets;
    }

    long ignoredOctets() {
        return tablesTogether().ignoredOctets;
    }

    public Map<String, Long> skipped() {
        Map<String, Long> reasons = new TreeMap<>();
        for (FrameCounts lane : lanes) {
            lane.skipped.addTo(reasons);
        }
        return Collections.unmodifiableMap(reasons);
    }

    public long uncertainMatches() {
        long sum = 0;
        for (FrameCounts lane : lanes) {
            sum += lane.uncertainMatches;
        }
        return sum;
    }

    public MeterCounters counters() {
        FrameCounts frames = new FrameCounts();
        for (FrameCounts lane : lanes) {
            frames.metered += lane.metered;
            frames.notIp += lane.notIp;
            frames.malformed += lane.malformed;
            frames.unselected += lane.unselected;
            frames.copies += lane.copies;
        }
        TableCounts flows = tablesTogether();
        long tooLate = late.get();
        return new MeterCounters(
                frames.metered + tooLate,
                frames.notIp,
                frames.malformed,
                frames.unselected,
                frames.copies,
                kernelDrops.get(),
                flows.ignoredPackets + tooLate,
                flows.records,
                flows.evictedRecords,
                export.notSent(),
                flows.flows,
                flows.capacity == 0 ? maxFlows : flows.capacity,
                export.fill());
    }

    private TableCounts tablesTogether() {
        TableCounts flows = new TableCounts();
        for (TableCounts table : tables) {
            flows.ignoredPackets += table.ignoredPackets;
            flows.ignoredOctets += table.ignoredOctets;
            flows.records += table.records;
            flows.evictedRecords += table.evictedRecords;
            flows.flows += table.flows;
            flows.capacity += table.capacity;
        }
        return flows;
    }
}
