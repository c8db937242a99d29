package io.weir.metering.internal.select;

import io.weir.metering.Packet;
import io.weir.metering.Selector;
import io.weir.metering.internal.export.Reports;
import io.weir.metering.internal.parse.FrameCounts;
import io.weir.metering.internal.parse.PacketStage;
import io.weir.metering.internal.parse.ParsedPacket;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** The selection sequence: each selector sees the packets that passed the ones before it. */
public final class SelectorChain implements PacketStage {
    /** With more, the statistics report would outgrow the smallest message that UDP may have. */
    public static final int MAX_SELECTORS = 16;

    private static final long STATISTICS_PERIOD = 10_000_000_000L;

    private final List<Predicate<Packet>> tests = new ArrayList<>();
    private final PacketStage next;
    private final FrameCounts counts;
    private final SelectionReports reports;
    private final boolean passUnselected;

    /** How many packets passed exactly no selector, one, two and so on. */
    private final long[] passed;

    private long statisticsDue = Long.MIN_VALUE;
    private int lastInterface;

    public SelectorChain(
            List<Selector> selectors,
            PacketStage next,
            FrameCounts counts,
            SelectionReports reports,
            boolean passUnselected) {
        if (selectors.size() > MAX_SELECTORS) {
            throw new IllegalArgumentException(
                    "at most " + MAX_SELECTORS + " selectors can be chained, but there are " + selectors.size());
        }

        for (Selector selector : selectors) {
            tests.add(Algorithm.of(selector).start(tests.size()));
        }
        this.next = next;
        this.counts = counts;
        this.reports = reports;
        this.passUnselected = passUnselected;
        passed = reports.newCounts();
    }

    /** How much payload the parser must keep for these selectors, or -1 if none of them reads octets. */
    public static int payloadOctets(List<Selector> selectors) {
        int octets = -1;
        for (Selector selector : selectors) {
            octets = Math.max(octets, Algorithm.of(selector).payloadOctets());
        }
        return octets;
    }

    /** Learns of an observation point. */
    public void onInterface(int index) {
        reports.observes(index);
    }

    @Override
    public ParsedPacket accept(ParsedPacket packet) {
        if (packet.interfaceIndex() != lastInterface) {
            lastInterface = packet.interfaceIndex();
            reports.observes(lastInterface);
        }
        if (packet.clock >= statisticsDue) {
            report(packet.clock);
        }
        int count = 0;
        while (count < tests.size() && tests.get(count).test(packet)) {
            count++;
        }
        passed[count]++;
        packet.selectorsPassed = (byte) count;
        packet.selected = count == tests.size();
        if (!packet.selected) {
            counts.unselected++;
            if (!passUnselected) {
                return packet;
            }
        }
        return next.accept(packet);
    }

    @Override
    public void advanceTo(long clock, long epochNanos) {
        // Statistics start with the first packet, so they do not depend on how a source batches its frames.
        if (clock >= statisticsDue && statisticsDue != Long.MIN_VALUE) {
            report(clock);
        }
        next.advanceTo(clock, epochNanos);
    }

    @Override
    public void finish(long clock, long epochNanos) {
        reports.sequence(clock);
        reports.statistics(clock);
        next.finish(clock, epochNanos);
    }

    private void report(long clock) {
        long periodStart = clock;
        if (statisticsDue == Long.MIN_VALUE) {
            reports.sequence(Reports.AT_ONCE);
        } else {
            periodStart -= (clock - statisticsDue) % STATISTICS_PERIOD;
            reports.sequence(periodStart);
            reports.statistics(periodStart);
        }
        statisticsDue = periodStart + Math.min(STATISTICS_PERIOD, Long.MAX_VALUE - Math.max(0, periodStart));
    }
}
