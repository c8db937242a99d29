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
import io.weir.metering.internal.select.SelectorChain;
import io.weir.metering.internal.table.Extensions;
import org.jspecify.annotations.Nullable;

/** What one thread does with the frames of one source: it keeps the clock, parses, and feeds the stages. */
final class Lane implements FrameHandler {
    /** Added to the longest timeout, this outlasts what else is timed: fragments, copies and reports. */
    private static final long MARGIN_NANOS = 120_000_000_000L;

    private final FrameCounts counts;
    private final MeterClock clock;
    private final PacketParser parser;
    private final PacketStage firstStage;
    private final @Nullable SelectorChain selectors;
    private final InterfaceReports names;
    private ParsedPacket packet = new ParsedPacket();
    private long number;
    private boolean warnedOfLink;

    /** @param firstNumber where its frame numbers start, far from those of other lanes */
    Lane(Pipeline pipeline, Extensions extensions, PacketStage tables, FrameCounts counts, long firstNumber) {
        Settings settings = pipeline.settings;
        this.counts = counts;
        names = pipeline.names;
        number = firstNumber;
        clock = new MeterClock(Math.max(settings.activeNanos(), settings.idleNanos()) + MARGIN_NANOS);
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
        ParsedPacket filling = packet;
        long time = inRange(frame.timeNanos());
        filling.timeNanos = time;
        filling.clock = clock.onFrame(time);
        filling.number = ++number;
        int outcome = parser.parse(frame, filling);
        if (outcome == PacketParser.PARSED) {
            packet = firstStage.accept(filling);
        } else {
            skip(outcome, frame.linkType());
        }
    }

    private void skip(int outcome, int linkType) {
        if (outcome == PacketParser.MALFORMED) {
            counts.malformed++;
        } else {
            counts.notIp++;
        }
        if (outcome == PacketParser.UNKNOWN_LINK && !warnedOfLink) {
            warnedOfLink = true;
            Warnings.warn("Weir finds no IP in frames of link type " + linkType + ", and counts them as not IP");
        }
    }

    @Override
    public void onInterface(int interfaceIndex, String name) {
        names.learn(interfaceIndex, name, clock.now() == 0 ? Reports.AT_ONCE : clock.now());
        if (selectors != null) {
            selectors.onInterface(interfaceIndex);
        }
    }

    /** Says that time has passed without a frame. */
    void onTick(long epochNanos) {
        clock.onTick(inRange(epochNanos));
    }

    /** Passes on the packets so far, and the time. */
    void flush() {
        firstStage.advanceTo(clock.now(), clock.epochNanos());
    }

    void finish() {
        firstStage.finish(clock.now(), clock.epochNanos());
    }

    private static long inRange(long epochNanos) {
        return epochNanos >>> 62 == 0 ? epochNanos : epochNanos < 0 ? 0 : MeterClock.LATEST;
    }
}
