package io.weir.metering.internal.pipeline;

import io.weir.metering.Frame;
import io.weir.metering.PacketSource;
import io.weir.metering.internal.Failure;
import io.weir.metering.internal.Settings;
import io.weir.metering.internal.Stopping;
import io.weir.metering.internal.Threads;
import io.weir.metering.internal.parse.FrameCounts;
import io.weir.metering.internal.table.Extensions;
import io.weir.metering.internal.table.FlowTable;
import io.weir.metering.internal.table.TableCounts;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;

/**
 * The way of one source's or one input's frames. Either one lane feeds all tables, or, where the kernel can divide the
 * frames, each lane has a table of its own. Whoever has its lock drives it, and does what
 * other threads have {@linkplain #post left} to be done.
 */
public final class Pipeline {
    /** How much of their own time pushed frames may wait in a batch. */
    private static final long PUSH_FLUSH_NANOS = 100_000_000;

    private static final int LANE_NUMBER_SHIFT = 48;

    // What a table needs before it is of use: the first pages of its entries and series, and its batches.
    private static final long PLAIN_TABLE_OCTETS = 5 << 20;
    private static final long EXTENDED_TABLE_OCTETS = 12 << 20;

    /** How often closing tries for the lock before it takes the push that holds it to be stuck; about 0.3 s. */
    private static final int PATIENCE = 64;

    private final Intake intake;
    private final boolean live;
    private final Failure failure;
    private final Stopping stopping;
    private final Lane[] lanes;
    private final LaneWatch[] watches;
    private final List<TableCounts> tables = new ArrayList<>();
    private final ReentrantLock lock = new ReentrantLock();
    private volatile boolean hasOrders;
    private volatile boolean polling;
    private boolean finished;
    private long nextPushFlush;

    /**
     * @param laneCount the number of sources that are polled side by side
     * @param shardCount the number of tables behind each
     * @param threaded whether the tables have threads of their own
     */
    Pipeline(Intake intake, boolean live, int laneCount, int shardCount, boolean threaded) {
        this.intake = intake;
        this.live = live;
        failure = intake.settings.failure();
        stopping = intake.export.stopping();
        lanes = new Lane[laneCount];
        watches = new LaneWatch[laneCount];
        boolean followed = live && intake.settings.progress().listener() != null;
        for (int i = 0; i < laneCount; i++) {
            lanes[i] = newLane(i == 0, shardCount, threaded);
            watches[i] = new LaneWatch(lanes[i], tables.subList(i * shardCount, tables.size()), followed);
            intake.progress.follow(watches[i]);
        }
    }

    private Lane newLane(boolean first, int shardCount, boolean threaded) {
        Settings settings = intake.settings;
        Extensions extensions = new Extensions(settings);
        Shard[] shards = new Shard[shardCount];
        for (int i = 0; i < shardCount; i++) {
            FlowTable table = new FlowTable(settings, intake.export, live, lanes.length * shardCount);
            if (table.extensions().layout().words() != extensions.layout().words()) {
                throw new IllegalStateException("each instance of an extension must declare the same state");
            }
            tables.add(table.counts());
            intake.totals.add(table.counts());
            String thread = threaded ? "weir-table-" + i : null;
            shards[i] =
                    new Shard(table, failure, stopping, thread, Lane.payloadOctets(settings, extensions), shardCount);
        }
        FrameCounts counts = new FrameCounts();
        int number = intake.totals.add(counts);
        return new Lane(
                intake,
                live,
                extensions,
                new Dispatcher(shards, settings.ignored(), counts),
                counts,
                (long) number << LANE_NUMBER_SHIFT,
                intake.time.ofLane(number, first));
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
    static int mostTables(Settings settings) {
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

    int tableCount() {
        return tables.size();
    }

    public int laneCount() {
        return lanes.length;
    }

    /** Polls each source to its end, the first on this thread. They have been capturing {@code since}, if known. */
    public void run(List<PacketSource> sources, long since) throws IOException {
        lock.lock();
        try {
            intake.requireOpen();
            polling = true;
            for (LaneWatch watch : watches) {
                watch.begin(since);
            }
            pollAll(sources);
        } finally {
            polling = false;
            release();
        }
    }

    private void pollAll(List<PacketSource> sources) throws IOException {
        Failure broken = new Failure();
        List<Thread> threads = new ArrayList<>();
        for (int i = 1; i < sources.size(); i++) {
            Thread thread = new Thread(poller(sources, i, broken), "weir-capture-" + i);
            thread.setDaemon(true);
            thread.start();
            threads.add(thread);
        }
        poller(sources, 0, broken).run();
        for (Thread thread : threads) {
            Threads.join(thread);
        }
        failure.rethrow();
        broken.rethrow();
    }

    private Poller poller(List<PacketSource> sources, int lane, Failure broken) {
        return new Poller(intake, live, sources.get(lane), lanes[lane], watches[lane], broken);
    }

    /** Returns false if it comes too late. */
    public boolean push(Frame frame) {
        if (!acquire()) {
            return false;
        }
        try {
            intake.slips.check(frame, frame.timeNanos());
            lanes[0].onFrame(frame);
            flushIfDue();
            return true;
        } finally {
            release();
        }
    }

    /** Returns false if they come too late. */
    public boolean pushCounters(Frame counters, long firstNanos, long lastNanos) {
        if (!acquire()) {
            return false;
        }
        try {
            intake.slips.check(counters, firstNanos);
            lanes[0].onCounters(counters, firstNanos, lastNanos);
            flushIfDue();
            return true;
        } finally {
            release();
        }
    }

    public void pushInterface(int index, String name) {
        if (acquire()) {
            try {
                lanes[0].onInterface(index, name);
            } finally {
                release();
            }
        }
    }

    void pushTime(long epochNanos) {
        if (acquire()) {
            try {
                lanes[0].onStatedTime(epochNanos);
                flushPushed();
            } finally {
                release();
            }
        }
    }

    /** Does nothing while a frame is being pushed, as that moves the clock too. */
    void tick() {
        if (lock.tryLock()) {
            try {
                if (!finished) {
                    watches[0].hasSeen(lanes[0].epochNanos());
                    lanes[0].onTick();
                    flushPushed();
                    watches[0].mark(0);
                }
            } finally {
                release();
            }
        }
    }

    private void flushIfDue() {
        if (lanes[0].clock() >= nextPushFlush) {
            flushPushed();
        }
    }

    private void flushPushed() {
        nextPushFlush = lanes[0].clock() + PUSH_FLUSH_NANOS;
        lanes[0].flush();
    }

    /** Takes the lock for a push, unless closing has begun. */
    private boolean acquire() {
        if (intake.isClosed()) {
            return false;
        }
        if (failure.isSet()) {
            throwFailure();
        }
        lock.lock();
        if (finished) {
            release();
            return false;
        }
        return true;
    }

    private void throwFailure() {
        try {
            failure.rethrow();
        } catch (IOException e) {
            throw new UncheckedIOException(e.getMessage(), e);
        }
        throw new IllegalStateException("the meter has failed, and can only be closed");
    }

    private void release() {
        lock.unlock();
        if (hasOrders) {
            obeyIfFree();
        }
    }

    /** Leaves an order for each lane. {@link #obeyIfFree} must follow. */
    void post(Consumer<Lane> order) {
        for (Lane lane : lanes) {
            lane.post(order);
        }
        hasOrders = true;
    }

    /** Carries out the orders, unless a thread has the lock. That one does it between polls, or when it lets go. */
    void obeyIfFree() {
        while (hasOrders && !lock.isHeldByCurrentThread() && lock.tryLock()) {
            try {
                hasOrders = false;
                for (Lane lane : lanes) {
                    lane.obey();
                }
            } finally {
                lock.unlock();
            }
        }
    }

    /**
     * Ends every flow, and the tables' threads. A second call does nothing.
     *
     * @param stops whether the whole meter ends, and is stopped if a source or a push keeps the lock
     */
    void finish(boolean stops) {
        for (int attempt = 0; !lock.tryLock(); attempt++) {
            if (stops && (polling || attempt >= PATIENCE)) {
                stopping.begin();
            }
            stopping.pause(attempt);
        }
        try {
            if (!finished) {
                finished = true;
                for (Lane lane : lanes) {
                    lane.finish();
                }
                if (!stops) {
                    tables.forEach(table -> table.capacity = 0);
                }
            }
        } finally {
            release();
        }
    }
}
