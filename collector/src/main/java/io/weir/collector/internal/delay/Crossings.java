package io.weir.collector.internal.delay;

import io.weir.api.internal.LongMap;
import io.weir.paths.internal.match.Gatherer;
import io.weir.paths.internal.match.Passage;
import io.weir.paths.internal.order.RowSorter;
import io.weir.paths.internal.sample.SampleSeries;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;

/**
 * Runs the sorted samples through the engine's gatherer, and stores each packet that it finds, by flow and time. Which
 * way a flow goes and how the clocks drift shows only when all packets are known, so they are counted afterwards.
 */
final class Crossings implements Gatherer.Judge, Closeable {
    /** Below a tag's number of the flow lie the part and the point. */
    private static final int FLOW_SHIFT = SampleSeries.PART_BITS + 1;

    /** Rows as a {@link CrossingCursor} reads them. */
    final RowSorter rows;

    /** For a flow as the first point names it, its hash at the second, where NAT lies between them. */
    final LongMap<Long> secondNames = new LongMap<>();

    /** Packets that both points saw, and at least one of them only once. */
    long matched;

    private final Samples samples;
    private final Gatherer gatherer;
    private final LongMap<Long> firstNames = new LongMap<>();
    private final long[] row = new long[CrossingCursor.WIDTH];

    /** The flows of the current scope. The first is the one that the scope is named after, if there is one. */
    private long[] flows = new long[2];

    private final LongMap<Integer> flowNumbers = new LongMap<>();
    private boolean learningNames;

    Crossings(Samples samples, int windowMicros, Path folder) {
        this.samples = samples;
        rows = new RowSorter(CrossingCursor.WIDTH, folder);
        gatherer = new Gatherer(windowMicros, this);
    }

    void gather() {
        learningNames = samples.natKeys.size() > 0;
        if (learningNames) {
            gatherOnce();
            learningNames = false;
        }
        gatherOnce();
    }

    private void gatherOnce() {
        for (RowSorter.Cursor sample = samples.packets.sorted(); sample.next(); ) {
            if (sample.get(Samples.SCOPE) != flows[0]) {
                endScope();
                flows[0] = sample.get(Samples.SCOPE);
            }
            long detail = sample.get(Samples.DETAIL);
            int tag = (numberOf(sample.get(Samples.FLOW)) << FLOW_SHIFT) | (int) detail;
            gatherer.add(sample.get(Samples.TIME), (int) (detail >> Integer.SIZE), tag);
        }
        endScope();
    }

    private void endScope() {
        gatherer.drain();
        if (flowNumbers.size() > 0) {
            flowNumbers.clear();
        }
    }

    private int numberOf(long flow) {
        if (flow == flows[0]) {
            return 0;
        }
        Integer number = flowNumbers.get(flow);
        if (number == null) {
            number = flowNumbers.size() + 1;
            flowNumbers.put(flow, number);
            flows = number < flows.length ? flows : Arrays.copyOf(flows, 2 * number);
            flows[number] = flow;
        }
        return number;
    }

    @Override
    public long scope(int tag) {
        return flows[0];
    }

    @Override
    public int point(int tag) {
        return tag & 1;
    }

    @Override
    public void judge(Passage packet) {
        int atFirst = point(packet.tag(0)) == 0 ? 0 : packet.size() > 1 ? 1 : -1;
        int atSecond = atFirst != 0 ? 0 : packet.size() > 1 ? 1 : -1;
        if (learningNames) {
            learnNames(packet, atFirst, atSecond);
            return;
        }
        if (packet.hasRepeats() && !bothObserved(packet.start())) {
            packet.taint();
        }
        long difference = packet.size() > 1 ? packet.time(atSecond) - packet.time(atFirst) : 0;
        matched += packet.size() > 1 && !(packet.isRepeated(0) && packet.isRepeated(1)) ? 1 : 0;
        Long firstName = firstNames.size() > 0 && atSecond == 0 ? firstNames.get(flowOf(packet, 0)) : null;
        row[CrossingCursor.FLOW] = firstName != null ? firstName : flowOf(packet, 0);
        row[CrossingCursor.START] = packet.start();
        row[CrossingCursor.DETAIL] = (difference << Integer.SIZE)
                | marks(packet, atFirst, 0)
                | ((long) marks(packet, atSecond, 1) << CrossingCursor.BITS_OF_POINT);
        rows.add(row);
    }

    private void learnNames(Passage packet, int atFirst, int atSecond) {
        if (packet.size() < 2 || packet.hasRepeats() || partOf(packet.tag(0)) == SampleSeries.LATER_FRAGMENT) {
            return;
        }
        long first = flowOf(packet, atFirst);
        long second = flowOf(packet, atSecond);
        // Packets of two flows may share a digest by chance. A flow that keeps its name proves such a pair wrong.
        if (first == second || firstNames.get(second) == null) {
            firstNames.put(second, first);
        }
        if (first == second || secondNames.get(first) == null) {
            secondNames.put(first, second);
        }
    }

    private boolean bothObserved(long time) {
        long atSecond = time + samples.second.offset;
        return samples.first.vantage.wouldHaveSeen(samples.second.vantage, atSecond, time, time)
                && samples.second.vantage.wouldHaveSeen(samples.first.vantage, time, atSecond, atSecond);
    }

    private long flowOf(Passage packet, int sighting) {
        return flows[packet.tag(sighting) >>> FLOW_SHIFT];
    }

    private static int partOf(int tag) {
        return (tag >> 1) & SampleSeries.PART_MASK;
    }

    private static int marks(Passage packet, int sighting, int point) {
        int marks = (packet.isTainted() ? CrossingCursor.TAINTED : 0)
                | (packet.wasRepeatedFrom(point) ? CrossingCursor.SEEN_AS_ANOTHER : 0);
        if (sighting < 0) {
            return marks;
        }
        return marks
                | partOf(packet.tag(sighting))
                | CrossingCursor.SEEN
                | (packet.isRepeated(sighting) ? CrossingCursor.REPEATED : 0)
                | (packet.mayBeEcho(sighting) ? CrossingCursor.ECHO : 0);
    }

    @Override
    public void close() throws IOException {
        rows.close();
    }
}
