package io.weir.metering.internal.pipeline;

import io.weir.metering.Frame;
import io.weir.metering.internal.Settings;
import io.weir.metering.internal.Warnings;
import io.weir.metering.internal.copies.CopyMatcher;
import io.weir.metering.internal.copies.Duplicates;
import io.weir.metering.internal.copies.Stacks;
import io.weir.metering.internal.export.Reports;
import io.weir.metering.internal.frames.FrameBatch;
import io.weir.metering.internal.frames.FrameBatchHandler;
import io.weir.metering.internal.parse.Condenser;
import io.weir.metering.internal.parse.Condensing;
import io.weir.metering.internal.parse.EarlyFragments;
import io.weir.metering.internal.parse.Fingerprints;
import io.weir.metering.internal.parse.FrameCounts;
import io.weir.metering.internal.parse.PacketParser;
import io.weir.metering.internal.parse.PacketRows;
import io.weir.metering.internal.parse.PacketStage;
import io.weir.metering.internal.parse.ParsedPacket;
import io.weir.metering.internal.parse.Skip;
import io.weir.metering.internal.parse.StraightParser;
import io.weir.metering.internal.select.SelectionReports;
import io.weir.metering.internal.select.SelectorChain;
import io.weir.metering.internal.table.Extensions;
import io.weir.metering.internal.table.FlowTable;
import io.weir.metering.internal.time.MeterClock;
import io.weir.metering.internal.time.SystemTime;
import io.weir.metering.internal.time.TimeGate;
import io.weir.metering.internal.time.TimeListener;
import java.util.BitSet;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What one thread does with the frames of one source: it keeps the clock, parses, and feeds the stages. */
final class Lane implements FrameBatchHandler, TimeGate.Receiver {
    /** Added to the longest timeout, this outlasts what else is timed: fragments, copies and reports. */
    private static final long MARGIN_NANOS = 120_000_000_000L;

    private final FrameCounts counts;
    private final MeterClock clock;
    private final TimeGate gate;
    private final PacketParser parser;

    /** Null if decapsulators must see each packet. */
    private final @Nullable StraightParser straight;

    private final long[] readings = new long[FrameBatch.CAPACITY];
    private final PacketStage firstStage;
    private final Stacks stacks;
    private final Dispatcher tables;
    private final @Nullable SelectorChain selectors;
    private final InterfaceReports names;
    private final long firstNumber;
    private final Queue<Consumer<Lane>> orders = new ConcurrentLinkedQueue<>();
    private boolean finished;
    private ParsedPacket packet = new ParsedPacket();
    private long number;
    private long lastFrameNanos;
    private boolean warnedOfLink;

    /** @param firstNumber where its frame numbers start, far from those of other lanes */
    Lane(
            Intake intake,
            boolean live,
            Extensions extensions,
            Dispatcher tables,
            FrameCounts counts,
            long firstNumber,
            TimeListener time) {
        Settings settings = intake.settings;
        this.counts = counts;
        names = intake.names;
        this.firstNumber = firstNumber;
        number = firstNumber;
        clock = new MeterClock(Math.max(settings.activeNanos(), settings.idleNanos()) + MARGIN_NANOS, time);
        gate = new TimeGate(clock, time, this, live ? new SystemTime() : null);
        Fingerprints fingerprints = new Fingerprints(live ? System.nanoTime() : 0, settings.dedup());
        boolean comparesPackets = extensions.matchCopies() || settings.dedup();
        parser = new PacketParser(
                payloadOctets(settings, extensions),
                extensions.decapsulators(),
                settings.ignored(),
                fingerprints,
                comparesPackets);
        Condenser condenser = extensions.condenser();
        Condensing condensing = condenser == null ? null : new Condensing(condenser, extensions.payloadOctets());
        straight = extensions.decapsulators().isEmpty() ? new StraightParser(condensing) : null;
        this.tables = tables;
        PacketStage stage = tables;
        if (settings.selectors().isEmpty()) {
            selectors = null;
        } else {
            SelectionReports reports = intake.selectionReports();
            selectors = new SelectorChain(settings.selectors(), stage, counts, reports, extensions.seeUnselected());
            stage = selectors;
        }
        if (extensions.matchCopies()) {
            stage = new CopyMatcher(stage, counts, live, extensions.matchTranslations());
        }
        if (settings.dedup()) {
            stage = new Duplicates(stage, counts, extensions.matchCopies());
        }
        stacks = new Stacks(stage, counts, !extensions.matchCopies());
        firstStage = new EarlyFragments(stacks);
    }

    /** The most payload that any stage or extension reads. */
    static int payloadOctets(Settings settings, Extensions extensions) {
        int octets = extensions.payloadOctets();
        if (!settings.selectors().isEmpty()) {
            octets = Math.max(octets, SelectorChain.payloadOctets(settings.selectors()));
        }
        return octets;
    }

    long epochNanos() {
        return clock.epochNanos();
    }

    /** It lies behind the clock while the lane catches up. */
    long lastFrameNanos() {
        return lastFrameNanos;
    }

    boolean holdsNoFrame() {
        return gate.isOpen();
    }

    long clock() {
        return clock.now();
    }

    @Override
    public void onFrames(FrameBatch frames) {
        int count = frames.count();
        if (straight == null
                || !gate.isOpen()
                || !firstStage.letsPass(frames)
                || !clock.advanceIfSteady(frames.times, count, readings)) {
            frames.oneByOne(this);
            return;
        }
        PacketRows rows = tables.rowsFor(count);
        int firstRow = rows.extend(count);
        BitSet unusual = straight.parse(frames, readings, rows, firstRow, number + 1);
        long first = number + 1;
        number += count;
        lastFrameNanos = count > 0 ? frames.times[count - 1] : lastFrameNanos;
        counts.metered += count;
        for (int i = unusual.nextSetBit(0); i >= 0; i = unusual.nextSetBit(i + 1)) {
            if (!parse(frames.show(i), frames.times[i], readings[i], first + i)) {
                counts.metered--;
            } else if (packet.needsStages()) {
                counts.metered -= count - i;
                rows.truncate(firstRow + i);
                passThroughStages(frames, i, first);
                return;
            } else {
                packet = rows.set(firstRow + i, packet);
            }
        }
    }

    /** Leaves the straight way at a frame that has just been parsed, for the rest of its batch. */
    private void passThroughStages(FrameBatch frames, int from, long first) {
        packet = firstStage.accept(packet);
        for (int i = from + 1; i < frames.count(); i++) {
            if (parse(frames.show(i), frames.times[i], readings[i], first + i)) {
                packet = firstStage.accept(packet);
            }
        }
    }

    @Override
    public void onFrame(Frame frame) {
        long time = MeterClock.inRange(frame.timeNanos());
        if (gate.isOpen() && clock.isSteady(time)) {
            accept(frame, time, clock.advanceTo(time));
        } else {
            gate.onFrame(frame);
        }
    }

    @Override
    public void accept(Frame frame, long time, long reading) {
        lastFrameNanos = time;
        if (parse(frame, time, reading, ++number)) {
            packet = firstStage.accept(packet);
        }
    }

    /** Takes a device's counters. Their times lie as far apart as its polls, so the gate must not judge them. */
    void onCounters(Frame counters, long firstNanos, long lastNanos) {
        gate.onStatedTime(lastNanos);
        accept(counters, MeterClock.inRange(firstNanos), clock.now());
    }

    /** Has the general parser fill the packet. Returns false, and counts the frame, if it holds none. */
    private boolean parse(Frame frame, long time, long reading, long frameNumber) {
        packet.timeNanos = time;
        packet.clock = reading;
        packet.number = frameNumber;
        int outcome = parser.parse(frame, packet);
        if (outcome != PacketParser.PARSED) {
            skip(outcome, frame.linkType());
        }
        return outcome == PacketParser.PARSED;
    }

    private void skip(int outcome, int linkType) {
        counts.skipped.add(outcome);
        if (outcome == PacketParser.MALFORMED) {
            counts.malformed++;
        } else {
            counts.notIp++;
        }
        if (Skip.isUnknownLink(outcome) && !warnedOfLink) {
            warnedOfLink = true;
            Warnings.warn("Weir finds no IP in frames of link type " + linkType + ", and counts them as not IP");
        }
    }

    @Override
    public void onInterface(int interfaceIndex, String name) {
        names.learn(interfaceIndex, name, number == firstNumber ? Reports.AT_ONCE : clock.now());
        if (selectors != null) {
            selectors.onInterface(interfaceIndex);
        }
    }

    @Override
    public void onLayer(int interfaceIndex, boolean isUpper) {
        stacks.onLayer(interfaceIndex, isUpper);
    }

    /** Says that time has passed without a frame, by the program's word. */
    void onStatedTime(long epochNanos) {
        gate.onStatedTime(epochNanos);
    }

    /** Says that no frame has come for a moment, so that a live lane follows the system's clock. */
    void onTick() {
        gate.onTick();
    }

    /** Lets go of the frames whose times were in doubt, as the source has ended. */
    void settle() {
        gate.settle();
    }

    /** Passes on the packets so far, and the time. */
    void flush() {
        if (number != firstNumber || gate.isOpen()) { // The first frame's time may yet be taken back.
            firstStage.advanceTo(clock.now(), clock.epochNanos());
        }
    }

    /** Leaves something to be done between two frames. Any thread may call this. */
    void post(Consumer<Lane> order) {
        orders.add(order);
    }

    void obey() {
        for (Consumer<Lane> order = orders.poll(); order != null; order = orders.poll()) {
            order.accept(this);
        }
    }

    void share(int shares) {
        tell(table -> table.share(shares));
    }

    void setTimeouts(long activeNanos, long idleNanos) {
        clock.setLongestStep(Math.max(activeNanos, idleNanos) + MARGIN_NANOS);
        long now = clock.now();
        tell(table -> table.setTimeouts(activeNanos, idleNanos, now));
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A table's failure reaches the caller by another way.
    private void tell(Consumer<FlowTable> task) {
        if (!finished) {
            tables.tell(task);
        }
    }

    /** The result is complete when the export thread has been handed all open records. */
    CompletableFuture<?> exportAll() {
        if (finished) {
            return CompletableFuture.completedFuture(true);
        }
        settle();
        return tables.exportAll(firstStage, clock.now(), clock.epochNanos());
    }

    void finish() {
        finished = true;
        settle();
        firstStage.finish(clock.now(), clock.epochNanos());
    }
}
