package io.weir.metering.internal.pipeline;

import io.weir.metering.Frame;
import io.weir.metering.MeterCounters;
import io.weir.metering.PacketSource;
import io.weir.metering.internal.Failure;
import io.weir.metering.internal.Settings;
import io.weir.metering.internal.Stopping;
import io.weir.metering.internal.Threads;
import io.weir.metering.internal.export.ExportThread;
import io.weir.metering.internal.parse.FrameCounts;
import io.weir.metering.internal.table.Extensions;
import io.weir.metering.internal.table.FlowTable;
import io.weir.metering.internal.table.TableCounts;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.channels.ClosedByInterruptException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;

/**
 * A meter's threads and how they are joined. Either one lane feeds all tables, or, where the kernel can divide the
 * frames, each lane has a table of its own. One thread drives it at a time; any may read the counters.
 */
public final class Pipeline {
    /** How much of their own time pushed frames may wait in a batch. */
    private static final long PUSH_FLUSH_NANOS = 100_000_000;

    private static final long DROPS_NANOS = 200_000_000;

    /** Twice as long as a live source may wait for a frame. */
    private static final long STALL_NANOS = 200_000_000;

    private static final int LANE_NUMBER_SHIFT = 48;

    // What a table needs before it is of use: the first pages of its entries and series, and its batches.
    private static final long PLAIN_TABLE_OCTETS = 3 << 19;
    private static final long EXTENDED_TABLE_OCTETS = 12 << 20;

    final Settings settings;
    final ExportThread export;
    final InterfaceReports names;
    final boolean live;

    private final Failure failure;
    private final Stopping stopping;
    private final TimeReports time;
    private final Lane[] lanes;
    private final TableCounts[] tables;
    private final AtomicLong kernelDrops = new AtomicLong();
    private long nextPushFlush;

    /**
     * @param laneCount the number of sources that are polled side by side
     * @param polled whether frames come from a source, and are not pushed
     */
    public Pipeline(Settings settings, ExportThread export, boolean live, int laneCount, boolean polled) {
        this.settings = settings;
        this.export = export;
        failure = settings.failure();
        stopping = export.stopping();
        time = new TimeReports(export.timeline());
        this.live = live;
        names = new InterfaceReports(settings.interfaces(), export.reports());
        int shardCount = laneCount > 1 ? 1 : mostTables(settings);
        // Left to choose, a replay reads on one core and counts on another.
        boolean threaded = shardCount > 1
                || (settings.threads() == 0
                        && polled
                        && !live
                        && Runtime.getRuntime().availableProcessors() > 1);
        lanes = new Lane[laneCount];
        tables = new TableCounts[laneCount * shardCount];
        for (int i = 0; i < laneCount; i++) {
            lanes[i] = newLane(i, shardCount, threaded);
        }
        if (live) {
            export.goLive(new LossReport(this));
        }
    }

    private Lane newLane(int lane, int shardCount, boolean threaded) {
        Extensions extensions = new Extensions(settings);
        Shard[] shards = new Shard[shardCount];
        for (int i = 0; i < shardCount; i++) {
            FlowTable table = new FlowTable(settings, export, live, tables.length);
            if (table.extensions().layout().words() != extensions.layout().words()) {
                throw new IllegalStateException("each instance of an extension must declare the same state");
            }
            tables[lane + i] = table.counts();
            String thread = threaded ? "weir-table-" + i : null;
            shards[i] =
                    new Shard(table, failure, stopping, thread, Lane.payloadOctets(settings, extensions), shardCount);
        }
        FrameCounts counts = new FrameCounts();
        return new Lane(
                this,
                extensions,
                new Dispatcher(shards, settings.ignored(), counts),
                counts,
                (long) lane << LANE_NUMBER_SHIFT,
                lane == 0 ? time : time.ofOtherLane());
    }

    /** Into how many parts a live source may be divided: selectors, copies and tunnels need to see all frames. */
    public static int mostLanes(Settings settings) {
        if (settings.threads() <= 1 || !settings.selectors().isEmpty()) {
            return 1;
        }
        Extensions extensions = new Extensions(settings);
        return extensions.matchCopies() || !extensions.decapsulators().isEmpty() ? 1 : mostTables(settings);
    }

    /** As many tables as were asked for, if the heap has room. Fewer give the same records. */
    private static int mostTables(Settings settings) {
        long each = settings.extensions().isEmpty() ? PLAIN_TABLE_OCTETS : EXTENDED_TABLE_OCTETS;
        int tables = (int) Math.max(1, Math.min(settings.threads(), FlowTable.heapForTables() / each));
        if (tables < settings.threads()) {
            settings.warnings()
                    .named("threads")
                    .give("the heap of " + (Runtime.getRuntime().maxMemory() >> 20) + " MiB has room for the tables of "
                            + tables + " of the " + settings.threads()
                            + " threads, so only those meter; the records are the same, and a larger -Xmx allows more");
        }
        return tables;
    }

    public boolean isLive() {
        return live;
    }

    public int laneCount() {
        return lanes.length;
    }

    /** Polls each source to its end, the first on this thread. */
    public void run(List<PacketSource> sources) throws IOException {
        Failure broken = new Failure();
        List<Thread> threads = new ArrayList<>();
        for (int i = 1; i < sources.size(); i++) {
            PacketSource source = sources.get(i);
            Lane lane = lanes[i];
            Thread thread = new Thread(() -> drain(source, lane, broken), "weir-capture-" + i);
            thread.setDaemon(true);
            thread.start();
            threads.add(thread);
        }
        drain(sources.get(0), lanes[0], broken);
        for (Thread thread : threads) {
            Threads.join(thread);
        }
        failure.rethrow();
        broken.rethrow();
    }

    private void drain(PacketSource source, Lane lane, Failure broken) {
        boolean toldToStop = false;
        boolean stalled = false;
        long drops = 0;
        long dropsClock = 0;
        try {
            for (int count = 0; count != PacketSource.END && !failure.isSet(); ) {
                stopping.heedInterrupt();
                if (!toldToStop && (stopping.hasBegun() || broken.isSet())) {
                    toldToStop = true;
                    source.stop();
                }
                long polled = live ? System.nanoTime() : 0;
                count = source.poll(lane);
                // After a stall, frames may have piled up since the source found none, and the clock must not pass
                // them.
                stalled = live && !stalled && System.nanoTime() - polled > STALL_NANOS;
                if (live && count == 0 && !stalled) {
                    lane.onTick();
                }
                lane.flush();
                if (count == PacketSource.END || lane.clock() - dropsClock >= DROPS_NANOS) {
                    dropsClock = lane.clock();
                    long total = source.kernelDrops();
                    kernelDrops.addAndGet(total - drops);
                    drops = total;
                }
            }
        } catch (IOException | RuntimeException | Error e) {
            stopping.heedInterrupt();
            if (!(stopping.hasBegun() && isInterruption(e))) {
                broken.set(e); // The flows so far are whole, and are still exported.
            }
        }
        lane.settle();
        lane.flush();
    }

    private static boolean isInterruption(Throwable e) {
        Throwable cause = e.getCause();
        return e instanceof ClosedByInterruptException
                || e instanceof InterruptedIOException
                || (cause != null && isInterruption(cause));
    }

    public void push(Frame frame) {
        lanes[0].onFrame(frame);
        if (lanes[0].clock() >= nextPushFlush) {
            flushPushed();
        }
    }

    public void pushInterface(int index, String name) {
        lanes[0].onInterface(index, name);
    }

    public void pushTime(long epochNanos) {
        lanes[0].onStatedTime(epochNanos);
        flushPushed();
    }

    public void pushTick() {
        lanes[0].onTick();
        flushPushed();
    }

    private void flushPushed() {
        nextPushFlush = lanes[0].clock() + PUSH_FLUSH_NANOS;
        lanes[0].flush();
    }

    /** Ends every flow, and the tables' threads. */
    public void finish() {
        for (Lane lane : lanes) {
            lane.finish();
        }
    }

    long lostPackets() {
        long sum = kernelDrops.get();
        for (TableCounts table : tables) {
            sum += table.ignoredPackets;
        }
        return sum;
    }

    long ignoredOctets() {
        long sum = 0;
        for (TableCounts table : tables) {
            sum += table.ignoredOctets;
        }
        return sum;
    }

    public Map<String, Long> skipped() {
        Map<String, Long> reasons = new TreeMap<>();
        for (Lane lane : lanes) {
            lane.counts().skipped.addTo(reasons);
        }
        return Collections.unmodifiableMap(reasons);
    }

    public long uncertainMatches() {
        long sum = 0;
        for (Lane lane : lanes) {
            sum += lane.counts().uncertainMatches;
        }
        return sum;
    }

    public MeterCounters counters() {
        FrameCounts frames = new FrameCounts();
        for (Lane lane : lanes) {
            frames.metered += lane.counts().metered;
            frames.notIp += lane.counts().notIp;
            frames.malformed += lane.counts().malformed;
            frames.unselected += lane.counts().unselected;
            frames.copies += lane.counts().copies;
        }
        TableCounts flows = new TableCounts();
        for (TableCounts table : tables) {
            flows.ignoredPackets += table.ignoredPackets;
            flows.records += table.records;
            flows.evictedRecords += table.evictedRecords;
            flows.flows += table.flows;
            flows.capacity += table.capacity;
        }
        return new MeterCounters(
                frames.metered,
                frames.notIp,
                frames.malformed,
                frames.unselected,
                frames.copies,
                kernelDrops.get(),
                flows.ignoredPackets,
                flows.records,
                flows.evictedRecords,
                export.notSent(),
                flows.flows,
                flows.capacity,
                export.fill());
    }
}
