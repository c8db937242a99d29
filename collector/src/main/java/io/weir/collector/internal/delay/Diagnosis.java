package io.weir.collector.internal.delay;

import io.weir.paths.internal.count.DelayFloor;
import io.weir.paths.internal.sample.SampleSettings;
import io.weir.paths.internal.sample.Vantage;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/** Says why nothing matched, or why the figures may mislead. */
public final class Diagnosis {
    private static final String WHOLE_PACKETS =
            "a snap length that holds all that the digest reads (128 octets will do), and switch off GRO and TSO";
    private static final String OTHER_PACKETS =
            "the points do not select the same packets; give both the same --select hash:1/N, or none";

    private final Point first;
    private final Point second;
    private final SampleSettings firstSettings;
    private final SampleSettings secondSettings;
    private final Results results;
    private final List<String> warnings = new ArrayList<>();

    /** The differences in time, sorted, of the witnesses that both points saw once. */
    private final long[] witnesses;

    private Diagnosis(Samples samples, Results results) {
        first = samples.first;
        second = samples.second;
        firstSettings = first.vantage.settings();
        secondSettings = second.vantage.settings();
        this.results = results;
        witnesses = first.witnesses.entrySet().stream()
                .filter(this::isSeenOnceByBoth)
                .mapToLong(seen -> second.witnesses.getOrDefault(seen.getKey(), 0L) - seen.getValue())
                .sorted()
                .toArray();
    }

    private boolean isSeenOnceByBoth(Map.Entry<Long, Long> seen) {
        return seen.getValue() != Point.REPEATED
                && second.witnesses.getOrDefault(seen.getKey(), Point.REPEATED) != Point.REPEATED;
    }

    public static List<String> of(Samples samples, Results results) {
        Diagnosis diagnosis = new Diagnosis(samples, results);
        if (results.matched() == 0) {
            return List.of("nothing matched: " + diagnosis.whyNothingMatched());
        }
        diagnosis.checkDrift();
        diagnosis.checkClocks();
        diagnosis.checkLoss();
        diagnosis.checkObservation(results.way(true));
        diagnosis.checkObservation(results.way(false));
        return diagnosis.warnings;
    }

    private String whyNothingMatched() {
        if (lost() > 0) {
            return "both probes were running, and no packet got from one to the other; the path is dead, or they do not"
                    + " lie on one path";
        }
        if (first.samples() == 0 || second.samples() == 0) {
            String which = first.samples() == 0 ? "the first" : "the second";
            return !(first.samples() == 0 ? first : second).hasRecords()
                    ? which + " point saw no IP packets"
                    : which + " point's records hold no packet digests; export them with --with delay, and not"
                            + " with profile=flat";
        }
        if (witnesses.length > 0) {
            return outsideWindow();
        }
        if (!firstSettings.digestAs(secondSettings)) {
            return "the digest settings differ: the first point has " + firstSettings.digest()
                    + ", and the second " + secondSettings.digest()
                    + "; give both the same --digest, with input=rfc5475"
                    + " beside a probe of Weir 1.0";
        }
        if (first.start() - results.windowMicros > second.end()
                || second.start() - results.windowMicros > first.end()) {
            return "the times do not overlap: the first point observed " + span(first) + ", and the second "
                    + span(second) + "; capture at both at once";
        }
        if (results.sharedFlows == 0) {
            return "the points have no flow in common; they are not on one path, or between them lies NAT (use --digest"
                    + " nat=yes) or a tunnel (use --with tunnels)";
        }
        if (!Collections.disjoint(first.witnesses.keySet(), second.witnesses.keySet()) && ambiguous() > 0) {
            return "the digests repeat within the window; each packet is seen twice, or the packets are alike in all"
                    + " that the digest reads; capture on one interface, or let the digest read more";
        }
        if (selectDifferently()) {
            return OTHER_PACKETS;
        }
        return firstSettings.digest().isEmpty() || secondSettings.digest().isEmpty()
                ? "the points saw the same flows, but their digests differ; use the same digest settings at both, and "
                        + WHOLE_PACKETS
                : "the points saw the same flows with the same digest, yet other octets, as with different snap lengths; use "
                        + WHOLE_PACKETS;
    }

    private String outsideWindow() {
        long median = witnesses[witnesses.length / 2];
        return "the same packets have times " + time(Math.abs(median)) + " apart, more than the window of "
                + time(results.windowMicros) + ", which suggests a clock offset; " + offsetRemedy(median)
                + ", or widen --window";
    }

    private void checkDrift() {
        results.driftPpm()
                .ifPresent(ppm -> warnings.add("the clocks drift: the second " + (ppm > 0 ? "gains " : "loses ")
                        + decimal(Math.abs(ppm))
                        + " ppm; the delays are corrected for that, as if the clocks had agreed"
                        + " at the first match"));
        DelayFloor forward = results.forwardFloor;
        DelayFloor reverse = results.reverseFloor;
        DelayFloor only = forward == null ? reverse : forward;
        if (forward != null && reverse != null) {
            checkBothFloors(forward, reverse);
        } else if (only != null) {
            only.trend()
                    .ifPresent(
                            rate -> warnings.add(
                                    "the least delay changes steadily, by " + ppm(rate)
                                            + "; the clocks may drift, which only traffic in both directions can show; synchronise them"));
        }
    }

    private void checkBothFloors(DelayFloor forward, DelayFloor reverse) {
        DelayFloor.Step step = forward.step(reverse);
        if (step != null) {
            warnings.add("at about " + Instant.ofEpochSecond(step.at() / 1_000_000) + " the second clock stepped "
                    + time(Math.abs(step.micros())) + (step.micros() > 0 ? " ahead of" : " behind")
                    + " the first, so the delays are off by that before or after; let the clocks be slewed, not set");
        } else if (results.drift.isEmpty()) {
            forward.likelyDrift(reverse)
                    .ifPresent(rate -> warnings.add("the clocks seem to drift, by about " + ppm(rate)
                            + ", but the delays vary too much to be corrected for it; synchronise the clocks"));
        }
    }

    private static String ppm(double rate) {
        return decimal(Math.round(Math.abs(rate) * 1e7) / 10.0) + " ppm";
    }

    private void checkObservation(Way way) {
        String receiver = "the " + way.receiver.vantage.name + " point";
        if (way.receiver.vantage.missedAfterEnd > Vantage.USUAL_TAIL && !way.receiver.isLive()) {
            warnings.add(way.receiver.vantage.missedAfterEnd
                    + " packets are unmatched, as they were sent after the last one that " + receiver
                    + " saw: its capture ended, or the path died; the export of a running probe tells which");
        }
        if (way.inDoubt == 0) {
            return;
        }
        if (way.receiver.vantage.hasTwins()) {
            warnings.add(way.inDoubt + " packets are unmatched, as the records of " + receiver + " come from several"
                    + " probes at once; give each probe a file of its own");
        } else if (way.receiver.vantage.runs.size() > 1
                || way.receiver.vantage.runs.stream().anyMatch(run -> run.hasGaps() || !run.hasEnded())) {
            warnings.add(way.inDoubt + " packets are unmatched, as " + receiver + " may have missed them: its probe"
                    + " dropped frames or was stopped, or records are missing from its export; raise --buffer, and"
                    + " export to a file or over TCP");
        }
    }

    private long lost() {
        return results.summary(true).lost() + results.summary(false).lost();
    }

    private void checkClocks() {
        long late = Arrays.stream(witnesses)
                .filter(difference -> Math.abs(difference) > results.windowMicros)
                .count();
        long least = Math.min(
                results.summary(true).minMicros(), results.summary(false).minMicros());
        if (late * 2 > witnesses.length) {
            warnings.add(outsideWindow());
        } else if (results.clocks.offset().isPresent()) {
            long offset = results.clocks.offset().getAsLong();
            warnings.add("traffic in both directions reaches the " + (offset > 0 ? "first" : "second")
                    + " point first, which suggests a clock offset; " + offsetRemedy(offset));
        } else if (least < 0) {
            warnings.add("some packets arrive " + time(-least) + " before they were sent, which suggests a clock"
                    + " offset or drift; synchronise the clocks, or give --offset");
        } else if (late > 0) {
            warnings.add("some packets arrive later than the window of " + time(results.windowMicros)
                    + " allows, and count as lost; widen --window");
        } else if (results.summary(true).matched() == 0) {
            warnings.add("every packet reaches the second point first; if the traffic really goes from the first to the"
                    + " second, there is a clock offset: synchronise the clocks, or give a negative --offset");
        }
    }

    private boolean selectDifferently() {
        return !firstSettings.selectAs(secondSettings);
    }

    private void checkLoss() {
        if (selectDifferently()) {
            warnings.add("the loss cannot be known, and missing packets are unmatched: " + OTHER_PACKETS);
            return;
        }
        long lost = lost();
        if (results.lostWithTheirFlow * 2 > lost && results.lostWithTheirFlow * 100 > results.matched()) {
            warnings.add(
                    results.lostWithTheirFlow + " of the " + lost + " lost packets belong to flows that only one"
                            + " point saw; if those take another path, filter them out, and if NAT or a tunnel changes them, use --digest nat=yes or --with tunnels");
        }
        if (results.strays * 100 > results.matched() || (lost > 0 && results.strays * 2 >= lost)) {
            warnings.add(results.strays + " packets arrived that match none that was sent, so some of the loss may be"
                    + " false; use " + WHOLE_PACKETS
                    + (firstSettings.digest().contains("input=stable")
                            ? ""
                            : "; only --digest input=stable, which Weir 1.0 lacks, survives MSS clamping and fragmentation")
                    + (firstSettings.selectors().isEmpty() ? "" : "; add input=stable to --select hash"));
        }
        if (ambiguous() > results.matched()) {
            warnings.add("most digests repeat within the window, so most packets are ambiguous; capture on one"
                    + " interface, narrow --window, or let the digest read more");
        }
    }

    private long ambiguous() {
        return results.summary(true).ambiguous() + results.summary(false).ambiguous();
    }

    private String offsetRemedy(long remaining) {
        long offset = remaining + results.offsetMicros;
        return "the second clock seems to be about " + time(Math.abs(offset)) + (offset < 0 ? " behind" : " ahead")
                + ": synchronise the clocks, or give --offset=" + time(offset);
    }

    private static String span(Point point) {
        return Instant.EPOCH.plus(point.start(), ChronoUnit.MICROS) + " to "
                + Instant.EPOCH.plus(point.end(), ChronoUnit.MICROS);
    }

    static String decimal(double value) {
        return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }

    /** Exact, and as the command line takes it. */
    static String time(long micros) {
        int scale = Math.abs(micros) >= 1_000_000 ? 6 : Math.abs(micros) >= 1000 ? 3 : 0;
        return BigDecimal.valueOf(micros, scale).stripTrailingZeros().toPlainString()
                + (scale == 6 ? "s" : scale == 3 ? "ms" : "us");
    }
}
