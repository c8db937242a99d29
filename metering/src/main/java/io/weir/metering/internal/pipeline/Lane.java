package io.weir.metering.internal.pipeline;

import io.weir.metering.Frame;
import io.weir.metering.FrameHandler;
import io.weir.metering.internal.Settings;
import io.weir.metering.internal.Warnings;
import io.weir.metering.internal.copies.CopyMatcher;
import io.weir.metering.internal.export.Reports;
import io.weir.metering.internal.parse.FrameCounts;
import io.weir.metering.internal.parse.PacketParser;
import io.weir.metering.internal.parse.PacketStage;
import io.weir.metering.internal.parse.ParsedPacket;
import io.weir.metering.internal.parse.Skip;
import io.weir.metering.internal.select.SelectorChain;
import io.weir.metering.internal.table.Extensions;
import io.weir.metering.internal.time.MeterClock;
import io.weir.metering.internal.time.SystemTime;
import io.weir.metering.internal.time.TimeGate;
import io.weir.metering.internal.time.TimeListener;
import org.jspecify.annotations.Nullable;

/** What one thread does with the frames of one source: it keeps the clock, parses, and feeds the stages. */
final class Lane implements FrameHandler, TimeGate.Receiver {
    /** Added to the longest timeout, this outlasts what else is timed: fragments, copies and reports. */
    private static final long MARGIN_NANOS = 120_000_000_000L;

    private final FrameCounts counts;
    private final MeterClock clock;
    private final TimeGate gate;
    private final PacketParser parser;
    private final PacketStage firstStage;
    private final @Nullable SelectorChain selectors;
    private final InterfaceReports names;
    private final long firstNumber;
    private ParsedPacket packet = new ParsedPacket();
    private long number;
    private boolean warnedOfLink;

    /** @param firstNumber where its frame numbers start, far from those of other lanes */
    Lane(
            Pipeline pipeline,
            Extensions extensions,
            PacketStage tables,
            FrameCounts counts,
            long firstNumber,
            TimeListener time) {
        Settings settings = pipeline.settings;
        this.counts = counts;
        names = pipeline.names;
        this.firstNumber = firstNumber;
        number = firstNumber;
        clock = new MeterClock(Math.max(settings.activeNanos(), settings.idleNanos()) + MARGIN_NANOS, time);
        gate = new TimeGate(clock, time, this, pipeline.live ? new SystemTime() : null);
        parser = new PacketParser(payloadOctets(settings, extensions), extensions.decapsulators());
        PacketStage stage = tables;
        if (settings.selectors().isEmpty()) {
            selectors = null;
        } else {
            Reports reports = pipeline.export.reports();
            selectors = new SelectorChain(settings.selectors(), stage, counts, reports, extensions.seeUnselected());
            stage = selectors;
        }
        firstStage = extensions.matchCopies() ? new CopyMatcher(stage, counts, pipeline.live) : stage;
    }

    /** The most payload that any stage or extension reads. */
    static int payloadOctets(Settings settings, Extensions extensions) {
        int octets = extensions.payloadOctets();
        if (!settings.selectors().isEmpty()) {
            octets = Math.max(octets, SelectorChain.payloadOctets(settings.selectors()));
        }
        return extensions.matchCopies() ? Math.max(octets, CopyMatcher.PAYLOAD_OCTETS) : octets;
    }

    FrameCounts counts() {
        return counts;
    }

    long clock() {
        return clock.now();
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
        ParsedPacket filling = packet;
        filling.timeNanos = time;
        filling.clock = reading;
        filling.number = ++number;
        int outcome = parser.parse(frame, filling);
        if (outcome == PacketParser.PARSED) {
            packet = firstStage.accept(filling);
        } else {
            skip(outcome, frame.linkType());
        }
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

    void finish() {
        settle();
        firstStage.finish(clock.now(), clock.epochNanos());
    }
}
