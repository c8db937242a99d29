package io.weir.cli.report;

import static io.weir.cli.sum.Amounts.FLOWS;
import static io.weir.cli.sum.Amounts.OCTETS;
import static io.weir.cli.sum.Amounts.PACKETS;

import io.weir.api.DataType;
import io.weir.api.internal.query.Cells;
import io.weir.api.internal.query.QueryColumn;
import io.weir.cli.call.Call;
import io.weir.cli.call.ElementNames;
import io.weir.cli.stats.ClosingLines;
import io.weir.cli.sum.Amounts;
import io.weir.cli.sum.FlowSummer;
import io.weir.collector.internal.print.TextBuffer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** All that the page shows, summed as the flows pass. */
final class ReportSums extends FlowSummer {
    private static final List<String> COLUMNS = List.of(
            "start",
            "end",
            "protocol",
            "source",
            "sourcePort",
            "destination",
            "destinationPort",
            "egressNames",
            "sslServerName",
            "httpRequestHost",
            "rtpLostPacketCount",
            "mpegContinuityErrorCount");
    private static final int START = COLUMNS.indexOf("start");
    private static final int END = COLUMNS.indexOf("end");
    private static final int PROTOCOL = COLUMNS.indexOf("protocol");
    private static final int SOURCE = COLUMNS.indexOf("source");
    private static final int SOURCE_PORT = COLUMNS.indexOf("sourcePort");
    private static final int DESTINATION = COLUMNS.indexOf("destination");
    private static final int DESTINATION_PORT = COLUMNS.indexOf("destinationPort");
    private static final int EGRESS = COLUMNS.indexOf("egressNames");
    private static final int TLS_NAME = COLUMNS.indexOf("sslServerName");
    private static final int HTTP_NAME = COLUMNS.indexOf("httpRequestHost");
    private static final int RTP_LOST = COLUMNS.indexOf("rtpLostPacketCount");
    private static final int CONTINUITY_ERRORS = COLUMNS.indexOf("mpegContinuityErrorCount");

    private static final int TCP = 6;
    private static final int UDP = 17;
    private static final long NONE = -1;
    private static final long YEAR_10000 = 253_402_300_800_000L;

    private final TrafficOverTime time = new TrafficOverTime();
    private final ReportTable sources = new ReportTable("sources");
    private final ReportTable destinations = new ReportTable("destinations");
    private final ReportTable ports = new ReportTable("ports");
    private final ReportTable conversations = new ReportTable("conversations");
    private final ReportTable groups = new ReportTable("groups");
    private final ReportTable servers = new ReportTable("servers");

    /** Lost RTP packets, continuity errors, and both together. */
    private final long[] faults = new long[Amounts.WIDTH];

    private final ReportTable media = new ReportTable("media");
    private final Cells key = new Cells();
    private final Cells one = new Cells();
    private final Cells other = new Cells();
    private long withoutTime;

    ReportSums(Call call, ElementNames names) {
        super(call, names, QueryColumn.parseAll(String.join(",", COLUMNS), names.elements()));
    }

    @Override
    protected void add(long[] amounts) {
        long protocol = number(PROTOCOL);
        addToTime(protocol, amounts);
        sources.add(flow.read(SOURCE, one.clear()), amounts);
        destinations.add(flow.read(DESTINATION, other.clear()), amounts);
        boolean inOrder = Arrays.compareUnsigned(one.array(), 0, one.size(), other.array(), 0, other.size()) <= 0;
        conversations.add(key(inOrder ? SOURCE : DESTINATION, inOrder ? DESTINATION : SOURCE), amounts);
        if (other.nextCell() && other.nextValue() && isMulticast(other)) {
            groups.add(flow.read(EGRESS, key(DESTINATION, SOURCE)), amounts);
        }
        // Nothing in a flow says which end is the service, and the lower port mostly is.
        long from = number(SOURCE_PORT);
        boolean bySource = from > 0 && from < number(DESTINATION_PORT);
        ports.add(key(PROTOCOL, bySource ? SOURCE_PORT : DESTINATION_PORT), amounts);
        if (hasName(TLS_NAME) || hasName(HTTP_NAME)) {
            key.clear().beginCell();
            key.add(DataType.STRING, one.array(), one.offset(), one.length());
            key.endCell();
            servers.add(key, amounts);
        }
    }

    private void addToTime(long protocol, long[] amounts) {
        long start = number(START);
        long end = Math.max(start, number(END));
        start = start > 0 ? start : end;
        if (start <= 0 || end >= YEAR_10000) {
            withoutTime++;
            return;
        }
        int series = protocol == TCP ? 0 : protocol == UDP ? 1 : 2;
        time.add(start, end, series, amounts[OCTETS], amounts[PACKETS]);
    }

    @Override
    protected void addLists() {
        faults[0] = sum(RTP_LOST);
        boolean isStream = !one.isAbsent();
        faults[1] = sum(CONTINUITY_ERRORS);
        faults[2] = Math.max(0, faults[0]) + faults[1];
        if (isStream || !one.isAbsent()) {
            media.add(flow.read(DESTINATION_PORT, flow.read(DESTINATION, key(SOURCE, SOURCE_PORT))), faults);
        }
    }

    @Override
    protected boolean sumsByList() {
        return flow.read(EGRESS, one.clear()).nextCell() && one.nextValue();
    }

    private Cells key(int first, int second) {
        return flow.read(second, flow.read(first, key.clear()));
    }

    private long number(int column) {
        return flow.read(column, one.clear()).nextNumber(NONE);
    }

    private long sum(int column) {
        long sum = 0;
        for (flow.read(column, one.clear()).nextCell(); one.nextValue(); ) {
            sum += one.type() == DataType.UNSIGNED64 || one.type() == DataType.SIGNED64 ? one.bits() : 0;
        }
        return sum;
    }

    /** Leaves {@link #one} at the flow's first name. */
    private boolean hasName(int column) {
        for (flow.read(column, one.clear()).nextCell(); one.nextValue(); ) {
            if (one.type() == DataType.STRING && one.length() > 0) {
                return true;
            }
        }
        return false;
    }

    private static boolean isMulticast(Cells address) {
        int first = address.array()[address.offset()] & 0xff;
        return address.type() == DataType.IPV4_ADDRESS ? first >> 4 == 0xe : first == 0xff;
    }

    synchronized boolean isEmpty() {
        return total(FLOWS) == 0;
    }

    synchronized List<String> warnings() {
        List<String> all = new ArrayList<>(caveats());
        if (withoutTime > 0) {
            all.add(ClosingLines.count(withoutTime, "flow")
                    + " had no time that is known, so the chart leaves that traffic out");
        }
        return all;
    }

    /** Writes members of an object. */
    synchronized void putJson(TextBuffer out) throws IOException {
        out.put("\"flows\":").unsigned(total(FLOWS)).put(",\"packets\":").unsigned(total(PACKETS));
        out.put(",\"octets\":").unsigned(total(OCTETS)).put(",\"time\":");
        time.putJson(out, shownForOne());
        for (ReportTable table : List.of(sources, destinations, ports, conversations, groups, servers)) {
            table.putJson(out, this::shown);
        }
        // RTP's loss is signed: a late packet takes one back in the next record, and so does a duplicate.
        media.putJson(out, (sums, which) -> Math.max(0, sums[which]));
    }
}
