package io.weir.metering.internal.select;

import io.weir.api.Iana;
import io.weir.api.ListSemantic;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.metering.Selector;
import io.weir.metering.internal.export.Reports;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The options records that tell a collector how packets were selected (RFC 5476 section 6.5). */
public final class SelectionReports {
    private static final int SEQUENCE_ID = 1;
    private static final int MAX_POINTS = 1024;
    private static final Template POINT =
            Template.builder().field(Iana.INGRESS_INTERFACE).build();

    /** Collectors read neither chains nor most algorithms, and nfcapd no selector report at all, but they read this. */
    private static final Template RATE = Template.builder()
            .standing()
            .scope(Iana.METERING_PROCESS_ID)
            .field(Iana.SAMPLING_INTERVAL)
            .field(Iana.SAMPLING_PACKET_INTERVAL)
            .field(Iana.SAMPLING_PACKET_SPACE)
            .build();

    /** goflow2 and FastNetMon take a samplingPacketInterval for the rate, so this follows the reports that have one. */
    private static final Template PLAIN_RATE = Template.builder()
            .standing()
            .scope(Iana.METERING_PROCESS_ID)
            .field(Iana.SAMPLING_INTERVAL)
            .build();

    private final Reports reports;
    private final int selectorCount;
    private final Template onePoint;
    private final Template severalPoints;
    private final Template statistics;
    private final List<long[]> chains = new ArrayList<>();
    private volatile int[] points = {};
    private int pointsReported = -1;

    /** Makes the reports that all of a meter's lanes share. */
    public SelectionReports(List<Selector> chain, Reports reports) {
        List<Algorithm> selectors = chain.stream().map(Algorithm::of).toList();
        this.reports = reports;
        selectorCount = selectors.size();
        Template.Builder one = ofSequence().field(Iana.INGRESS_INTERFACE);
        Template.Builder several =
                ofSequence().field(Iana.SUB_TEMPLATE_MULTI_LIST.specifier().splittable());
        Template.Builder counts = ofSequence().field(Iana.SELECTOR_ID_TOTAL_PKTS_OBSERVED);
        double share = 1;
        for (int i = 0; i < selectorCount; i++) {
            share *= selectors.get(i).share();
            one.field(Iana.SELECTOR_ID);
            several.field(Iana.SELECTOR_ID);
            counts.field(Iana.SELECTOR_ID_TOTAL_PKTS_SELECTED);
            selector(i + 1, selectors.get(i));
        }
        onePoint = one.build();
        severalPoints = several.build();
        statistics = counts.build();
        // It comes last, as a collector that mistakes a selector's rate for the whole keeps the last one it reads.
        if (share < 1 && 1 / share < Algorithm.MAX_UNSIGNED32 + 0.5) {
            rate(share);
        }
    }

    private static Template.Builder ofSequence() {
        return Template.builder().standing().scope(Iana.SELECTION_SEQUENCE_ID);
    }

    private void selector(int id, Algorithm selector) {
        Template template = selector.declare(Template.builder().standing().scope(Iana.SELECTOR_ID))
                .build();
        reports.add(
                Reports.AT_ONCE,
                out -> selector.write(out.begin(template).unsigned(id)).commit());
    }

    /** Reports the share of the whole sequence, as the simplest fraction that is right to a millionth. */
    private void rate(double share) {
        long taken = 1;
        while (Math.abs(Math.round(taken / share) * share - taken) > taken * 1e-6) {
            taken++;
        }
        long interval = taken;
        long space = Math.round(taken / share) - taken;
        reports.add(Reports.AT_ONCE, out -> {
            out.begin(RATE).unsigned(SEQUENCE_ID).unsigned(Math.round(1 / share));
            out.unsigned(interval).unsigned(space).commit();
            out.begin(PLAIN_RATE)
                    .unsigned(SEQUENCE_ID)
                    .unsigned(Math.round(1 / share))
                    .commit();
        });
    }

    /** Notes an observation point. The array is replaced, never changed, as a queued report may hold it. */
    public void observes(int interfaceIndex) {
        int[] known = points;
        if (interfaceIndex != 0 && known.length < MAX_POINTS && Arrays.binarySearch(known, interfaceIndex) < 0) {
            addPoint(interfaceIndex);
        }
    }

    private synchronized void addPoint(int interfaceIndex) {
        int at = -Arrays.binarySearch(points, interfaceIndex) - 1;
        if (at >= 0 && points.length < MAX_POINTS) {
            int[] more = Arrays.copyOf(points, points.length + 1);
            System.arraycopy(points, at, more, at + 1, points.length - at);
            more[at] = interfaceIndex;
            points = more;
        }
    }

    /** Reports the selection sequence, unless its observation points are the same as last time. */
    synchronized void sequence(long clock) {
        int[] known = points;
        if (known.length != pointsReported) {
            pointsReported = known.length;
            reports.add(clock, out -> writeSequence(known, out));
        }
    }

    private void writeSequence(int[] known, RecordWriter out) {
        if (known.length <= 1) {
            out.begin(onePoint).unsigned(SEQUENCE_ID);
            out.unsigned(known.length == 0 ? 0 : Integer.toUnsignedLong(known[0]));
        } else {
            // RFC 6313 section 9.5.
            out.begin(severalPoints).unsigned(SEQUENCE_ID);
            out.beginMultiList(ListSemantic.ALL_OF).beginBlock(POINT);
            for (int point : known) {
                out.unsigned(Integer.toUnsignedLong(point));
            }
            out.endList();
        }
        for (int id = 1; id <= selectorCount; id++) {
            out.unsigned(id);
        }
        out.commit();
    }

    /** A lane's own counts of the packets that passed no selector, exactly one, and so on. */
    synchronized long[] newCounts() {
        long[] passed = new long[selectorCount + 1];
        chains.add(passed);
        return passed;
    }

    /** Reports the counts of all lanes together. */
    synchronized void statistics(long clock) {
        long[] atLeast = new long[selectorCount + 1];
        for (long[] passed : chains) {
            Arrays.setAll(atLeast, i -> atLeast[i] + passed[i]);
        }
        for (int i = atLeast.length - 2; i >= 0; i--) {
            atLeast[i] += atLeast[i + 1];
        }
        reports.add(clock, out -> {
            out.begin(statistics).unsigned(SEQUENCE_ID);
            for (long packets : atLeast) {
                out.unsigned(packets);
            }
            out.commit();
        });
    }
}
