package io.weir.collector.internal.delay;

import io.weir.api.internal.LongMap;
import io.weir.paths.internal.count.DelayCounts;
import io.weir.paths.internal.sample.FlowIdentity;
import java.util.List;
import java.util.OptionalLong;

/**
 * Looks for what no true delay can cause: traffic both ways between two hosts, which one point always sees first. Half
 * the sum of the two ways' differences in time is then the clock offset, if the path is as fast one way as the other.
 */
final class ClockCheck {
    private static final int MAX_PAIRS = 4096;

    private final LongMap<Pair> pairs = new LongMap<>();

    /** For each way between two hosts, the median difference in time of its largest flow. */
    private static final class Pair {
        final long[] packets = new long[2];
        final long[] median = new long[2];

        boolean isTwoWay() {
            return packets[0] > 0 && packets[1] > 0;
        }
    }

    void see(FlowIdentity key, DelayCounts delays, int sign) {
        if (delays.total() == 0 || key.orientation() == 0) {
            return;
        }
        Pair pair = pairs.get(key.hosts());
        if (pair == null && pairs.size() < MAX_PAIRS) {
            pair = new Pair();
            pairs.put(key.hosts(), pair);
        }
        int way = key.orientation() < 0 ? 0 : 1;
        if (pair != null && delays.total() > pair.packets[way]) {
            pair.packets[way] = delays.total();
            pair.median[way] = (long) sign * delays.quantile(500);
        }
    }

    /** How far the second clock seems to be ahead, if most pairs of hosts say that it is off. */
    OptionalLong offset() {
        List<Pair> twoWay = pairs.values().stream().filter(Pair::isTwoWay).toList();
        long[] offsets = twoWay.stream()
                .filter(pair -> pair.median[0] * pair.median[1] > 0)
                .mapToLong(pair -> (pair.median[0] + pair.median[1]) / 2)
                .sorted()
                .toArray();
        return offsets.length * 2 > twoWay.size() ? OptionalLong.of(offsets[offsets.length / 2]) : OptionalLong.empty();
    }
}
