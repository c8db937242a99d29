package io.weir.cluster.internal;

import io.weir.paths.FlowResult;
import io.weir.paths.HopResult;
import io.weir.paths.IntervalResult;
import io.weir.paths.PathFlow;
import io.weir.paths.PathSummary;
import io.weir.paths.PointState;
import io.weir.paths.internal.count.Tally;
import io.weir.paths.internal.route.Ledger;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Writes, reads and merges the results of an interval. Each distinct delay is kept, so merged quantiles are exact. */
final class Intervals {
    private Intervals() {}

    /** Merges what engines with different flows found in one interval. */
    static IntervalResult merge(List<IntervalResult> parts) {
        Map<HopResult, List<HopResult>> byHop = new TreeMap<>(Ledger.BY_NAMES);
        Map<String, PointState> points = new HashMap<>();
        for (IntervalResult part : parts) {
            part.hops()
                    .forEach(hop -> byHop.computeIfAbsent(hop, first -> new ArrayList<>())
                            .add(hop));
            part.points()
                    .forEach((point, state) -> points.merge(point, state, (a, b) -> a == PointState.OBSERVING ? b : a));
        }
        List<HopResult> hops = new ArrayList<>();
        byHop.forEach((hop, all) -> hops.add(new HopResult(
                hop.from(),
                hop.to(),
                PathSummary.sum(all.stream().map(HopResult::summary).toList()),
                all.stream()
                        .flatMap(part -> part.flows().stream())
                        .sorted(Ledger.WORST_FIRST)
                        .toList())));
        return new IntervalResult(parts.get(0).start(), parts.get(0).end(), hops, points);
    }

    static void write(DataOutput out, IntervalResult interval) throws IOException {
        for (Instant time : List.of(interval.start(), interval.end())) {
            out.writeLong(time.getEpochSecond());
            out.writeInt(time.getNano());
        }
        out.writeInt(interval.points().size());
        for (Map.Entry<String, PointState> point : interval.points().entrySet()) {
            out.writeUTF(point.getKey());
            out.writeUTF(point.getValue().name());
        }
        out.writeInt(interval.hops().size());
        for (HopResult hop : interval.hops()) {
            out.writeUTF(hop.from());
            out.writeUTF(hop.to());
            writeTally(out, (Tally) hop.summary());
            out.writeInt(hop.flows().size());
            for (FlowResult flow : hop.flows()) {
                writeKey(out, flow.flow());
                out.writeBoolean(flow.translated() != null);
                if (flow.translated() != null) {
                    writeKey(out, flow.translated());
                }
                writeTally(out, (Tally) flow.summary());
            }
        }
    }

    static IntervalResult read(DataInput in) throws IOException {
        Instant start = Instant.ofEpochSecond(in.readLong(), in.readInt());
        Instant end = Instant.ofEpochSecond(in.readLong(), in.readInt());
        Map<String, PointState> points = new HashMap<>();
        for (int left = in.readInt(); left > 0; left--) {
            points.put(in.readUTF(), PointState.valueOf(in.readUTF()));
        }
        List<HopResult> hops = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            hops.add(new HopResult(in.readUTF(), in.readUTF(), readTally(in), readFlows(in)));
        }
        return new IntervalResult(start, end, hops, points);
    }

    private static List<FlowResult> readFlows(DataInput in) throws IOException {
        List<FlowResult> flows = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            flows.add(new FlowResult(readKey(in), in.readBoolean() ? readKey(in) : null, readTally(in)));
        }
        return flows;
    }

    private static void writeKey(DataOutput out, PathFlow flow) throws IOException {
        out.writeByte(flow.source().getAddress().length);
        out.write(flow.source().getAddress());
        out.write(flow.destination().getAddress());
        for (int number : new int[] {flow.protocol(), flow.sourcePort(), flow.destinationPort(), flow.icmpTypeCode()}) {
            out.writeChar(number);
        }
    }

    private static PathFlow readKey(DataInput in) throws IOException {
        int length = in.readByte();
        return new PathFlow(
                readAddress(in, length),
                readAddress(in, length),
                in.readChar(),
                in.readChar(),
                in.readChar(),
                in.readChar());
    }

    private static InetAddress readAddress(DataInput in, int length) throws IOException {
        byte[] octets = new byte[length];
        in.readFully(octets);
        return length == 16 ? Inet6Address.getByAddress(null, octets, -1) : InetAddress.getByAddress(octets);
    }

    private static void writeTally(DataOutput out, Tally tally) throws IOException {
        int distinct = tally.delays.distinct();
        long[] counts = {
            tally.lost,
            tally.ambiguous,
            tally.reordered,
            tally.duplicated,
            tally.unmatched,
            tally.variation,
            tally.variations,
            distinct
        };
        for (long count : counts) {
            Varints.writeSigned(out, count);
        }
        for (int i = 0; i < distinct; i++) {
            Varints.writeSigned(out, (long) tally.delays.value(i) - (i == 0 ? 0 : tally.delays.value(i - 1)));
            Varints.writeSigned(out, tally.delays.count(i));
        }
    }

    private static Tally readTally(DataInput in) throws IOException {
        Tally tally = new Tally();
        tally.lost = Varints.readSigned(in);
        tally.ambiguous = Varints.readSigned(in);
        tally.reordered = Varints.readSigned(in);
        tally.duplicated = Varints.readSigned(in);
        tally.unmatched = Varints.readSigned(in);
        tally.variation = Varints.readSigned(in);
        tally.variations = Varints.readSigned(in);
        long delay = 0;
        for (long left = Varints.readSigned(in); left > 0; left--) {
            delay += Varints.readSigned(in);
            tally.delays.append((int) delay, Varints.readSigned(in));
        }
        return tally;
    }
}
