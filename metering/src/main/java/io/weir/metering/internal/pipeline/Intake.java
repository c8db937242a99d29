package io.weir.metering.internal.pipeline;

import io.weir.metering.FlowExtension;
import io.weir.metering.PacketSource;
import io.weir.metering.Warning;
import io.weir.metering.extension.Egress;
import io.weir.metering.internal.Settings;
import io.weir.metering.internal.export.ExportThread;
import io.weir.metering.internal.export.Reports;
import io.weir.metering.internal.extension.egress.EgressExtension;
import io.weir.metering.internal.parse.PacketParser;
import io.weir.metering.internal.select.SelectionReports;
import io.weir.metering.internal.table.Extensions;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A meter's pipelines, which come and go, and what they share. Any thread may call any method. */
public final class Intake {
    private static final long TICK_NANOS = 100_000_000;

    public final Totals totals;
    final Settings settings;
    final ExportThread export;
    final InterfaceReports names;
    final TimeReports time;
    final PushSlips slips;
    final ProgressReport progress;

    private final boolean realTime;
    private final boolean usesOctets;
    private final boolean usesPackets;
    private volatile List<Pipeline> pipelines = List.of();
    private volatile @Nullable Pipeline own;
    private volatile boolean closed;
    private @Nullable SelectionReports selection;
    private @Nullable Boolean live;
    private @Nullable Consumer<Lane> latestTimeouts;
    private boolean ticks;

    public Intake(Settings settings, ExportThread export, boolean realTime) {
        this.settings = settings;
        this.export = export;
        this.realTime = realTime;
        totals = new Totals(export, settings.maxFlows());
        progress = new ProgressReport(settings.progress(), export, totals);
        names = new InterfaceReports(settings.interfaces(), export.reports());
        time = new TimeReports(export.timeline());
        Extensions extensions = export.extensions();
        slips = new PushSlips(settings.warnings(), extensions.matchCopies());
        usesOctets = Lane.payloadOctets(settings, extensions) != PacketParser.NO_OCTETS
                || !extensions.decapsulators().isEmpty();
        FlowExtension[] instances = extensions.instances();
        boolean others = false;
        for (int i = 1; i < instances.length; i++) {
            others |= !(instances[i] instanceof Egress || instances[i] instanceof EgressExtension);
        }
        usesPackets = others || !settings.selectors().isEmpty();
    }

    /** Meters a source with the meter's own pipeline. */
    public void run(PacketSource source) throws IOException {
        List<PacketSource> parts;
        Pipeline pipeline;
        synchronized (this) {
            requireOpen();
            boolean isLive = source.live() || realTime;
            requireSameKind(isLive);
            pipeline = own;
            int lanes = pipeline != null ? pipeline.laneCount() : Pipeline.mostLanes(settings);
            parts = lanes > 1 ? source.fanOut(lanes) : List.of(source);
            if (pipeline == null) {
                int shards = parts.size() > 1 ? 1 : Pipeline.mostTables(settings);
                // Left to choose, a replay reads on one core and counts on another.
                boolean threaded = shards > 1
                        || (settings.threads() == 0
                                && !isLive
                                && Runtime.getRuntime().availableProcessors() > 1);
                pipeline = add(isLive, parts.size(), shards, threaded);
                own = pipeline;
            }
        }
        obey();
        pipeline.run(parts, source.capturingSince());
    }

    /** The pipeline for what is pushed into the meter itself, or null if it was closed without one. */
    public @Nullable Pipeline own() {
        Pipeline pipeline = own;
        return pipeline != null ? pipeline : openOwn();
    }

    private @Nullable Pipeline openOwn() {
        synchronized (this) {
            if (own == null && !closed) {
                own = addPushed(Pipeline.mostTables(settings));
            }
        }
        obey();
        return own;
    }

    /** A pipeline with one table on the pushing thread, or null if closing has begun. */
    public @Nullable Pipeline newInput() {
        Pipeline pipeline;
        synchronized (this) {
            pipeline = closed ? null : addPushed(1);
        }
        obey();
        return pipeline;
    }

    private synchronized Pipeline addPushed(int shards) {
        requireSameKind(realTime);
        Pipeline pipeline = add(realTime, 1, shards, shards > 1);
        if (realTime && !ticks) {
            ticks = true;
            Thread timer = new Thread(this::tickUntilClosed, "weir-timer");
            timer.setDaemon(true);
            timer.start();
        }
        return pipeline;
    }

    private synchronized Pipeline add(boolean isLive, int lanes, int shards, boolean threaded) {
        if (live == null && isLive) {
            settings.progress().goLive();
            LossReport losses = new LossReport(this);
            export.goLive(out -> {
                losses.write(out);
                progress.write(out);
            });
        }
        Pipeline pipeline = new Pipeline(this, isLive, lanes, shards, threaded);
        live = isLive;
        if (latestTimeouts != null) {
            pipeline.post(latestTimeouts);
        }
        List<Pipeline> more = new ArrayList<>(pipelines);
        more.add(pipeline);
        pipelines = List.copyOf(more);
        if (more.size() > 1) {
            shareAnew();
        }
        return pipeline;
    }

    private synchronized void shareAnew() {
        int shares = pipelines.stream().mapToInt(Pipeline::tableCount).sum();
        pipelines.forEach(pipeline -> pipeline.post(lane -> lane.share(shares)));
    }

    private void obey() {
        for (Pipeline pipeline : pipelines) {
            pipeline.obeyIfFree();
        }
    }

    private void tickUntilClosed() {
        while (!closed) {
            LockSupport.parkNanos(TICK_NANOS);
            List<Pipeline> all = pipelines;
            for (int i = 0; i < all.size() && !closed; i++) {
                all.get(i).tick();
            }
        }
    }

    synchronized SelectionReports selectionReports() {
        if (selection == null) {
            selection = new SelectionReports(settings.selectors(), export.reports());
        }
        return selection;
    }

    /** Makes no pipeline for it, which would take room from the inputs. */
    public void nameInterface(int index, String name) {
        Pipeline pipeline = own;
        if (pipeline != null && pipelines.size() == 1) {
            pipeline.pushInterface(index, name);
            return;
        }
        if (!settings.selectors().isEmpty()) {
            selectionReports().observes(index);
        }
        names.learn(index, name, Reports.AT_ONCE);
    }

    public void advanceTo(long epochNanos) {
        slips.check(epochNanos);
        if (pipelines.isEmpty()) {
            own();
        }
        List<Pipeline> all = pipelines;
        for (int i = 0; i < all.size(); i++) {
            all.get(i).pushTime(epochNanos);
        }
    }

    public void setTimeouts(long activeNanos, long idleNanos) {
        Consumer<Lane> order = lane -> lane.setTimeouts(settings.progress().shorten(activeNanos), idleNanos);
        synchronized (this) {
            requireOpen();
            latestTimeouts = order;
            pipelines.forEach(pipeline -> pipeline.post(order));
        }
        obey();
    }

    /** See {@link io.weir.metering.FlowMeter#exportAll}. */
    public CompletableFuture<Boolean> exportAll() {
        requireOpen();
        List<Pipeline> all = pipelines;
        CompletableFuture<Boolean> answer = new CompletableFuture<>();
        AtomicInteger left =
                new AtomicInteger(1 + all.stream().mapToInt(Pipeline::laneCount).sum());
        Runnable countDown = () -> {
            if (left.decrementAndGet() == 0) {
                export.confirm(answer);
            }
        };
        for (Pipeline pipeline : all) {
            pipeline.post(lane -> {
                var unused = lane.exportAll().thenRun(countDown);
            });
        }
        all.forEach(Pipeline::obeyIfFree);
        countDown.run();
        return answer;
    }

    public void countLate(long packets) {
        totals.late.addAndGet(packets);
        Warning warning = settings.warnings().named("late push");
        if (warning.isDue()) {
            warning.give(
                    "packets were pushed after closing had begun, and are counted as ignored; stop the pushing threads first");
        }
    }

    public void warnOfPiledEgress() {
        slips.warnOfPiledEgress();
    }

    public void checkSize(long packets, long octets) {
        slips.checkSize(packets, octets);
    }

    public void requireNoUseOfOctets() {
        if (usesOctets) {
            throw new IllegalStateException("an extension or a selector of this meter reads the packets' octets, which"
                    + " headers do not have. Push frames, or build a meter without it.");
        }
    }

    public void requireNoUseOfPackets() {
        if (usesPackets) {
            throw new IllegalStateException("selectors, and all extensions but Egress, must see each packet, which"
                    + " counters do not show. Build a meter without them for the counters.");
        }
    }

    private synchronized void requireSameKind(boolean isLive) {
        if (live != null && live != isLive) {
            throw new IllegalStateException("a meter cannot mix live and replayed frames. Build one for each.");
        }
    }

    void requireOpen() {
        if (closed) {
            throw new IllegalStateException("the meter is closed");
        }
    }

    boolean isClosed() {
        return closed;
    }

    public synchronized boolean isLive() {
        return live != null && live;
    }

    /** Ends one input. */
    public void finish(Pipeline input) {
        input.finish(false);
        synchronized (this) {
            pipelines = pipelines.stream().filter(other -> !other.equals(input)).toList();
            shareAnew();
        }
        obey();
    }

    /** Takes no more pushes. Returns false if that was so before. */
    public synchronized boolean beginClosing() {
        boolean first = !closed;
        closed = true;
        return first;
    }

    /** Ends every flow, after {@link #beginClosing}. */
    public void finish() {
        for (Pipeline pipeline : pipelines) {
            pipeline.finish(true);
        }
        if (!settings.failure().isSet()) {
            export.reports().add(Long.MAX_VALUE - 1, progress::writeLast);
        }
    }
}
