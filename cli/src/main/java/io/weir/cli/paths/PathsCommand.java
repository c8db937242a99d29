package io.weir.cli.paths;

import io.weir.api.Exporter;
import io.weir.api.internal.Quantities;
import io.weir.cli.call.Call;
import io.weir.cli.call.Command;
import io.weir.cli.call.Option;
import io.weir.cli.call.Syntax;
import io.weir.cli.console.Stderr;
import io.weir.cli.delay.ObservationPoints;
import io.weir.cli.extension.ExtensionOptions;
import io.weir.cli.output.Outputs;
import io.weir.cli.paths.metrics.HopMetrics;
import io.weir.cli.paths.web.PathView;
import io.weir.cli.read.IpfixInput;
import io.weir.cli.stats.ClosingLines;
import io.weir.cli.stats.Statistic;
import io.weir.paths.IntervalResult;
import io.weir.paths.PathCounters;
import io.weir.paths.PathMatcher;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** {@code weir paths}. */
public final class PathsCommand implements Command {
    private static final Option INTERVAL =
            Option.of("--interval", "TIME", "Give results for each such span of the packets' own time. Default: 10s.");
    private static final Option WINDOW = Option.of(
            "--window",
            "TIME",
            "The longest time that a packet takes past all points. Default: 5s, and 2s with a URL.");
    private static final Option PATIENCE =
            Option.of("--patience", "TIME", "How long results wait for a point that is late or silent. Default: 30s.");
    private static final Option EXPECT = Option.of(
                    "--expect",
                    "NAME,...",
                    "Points to wait for, and to show as silent, although they have not reported yet.")
            .repeatable();
    private static final Option HOP = Option.of(
                    "--hop",
                    "FROM:TO",
                    "A hop of the multicast tree. Default: from the first point to each. Repeatable.")
            .repeatable();
    private static final Option JSON = Option.flag("--json", "Print a line of JSON for each hop and interval.");
    private static final Option FLOWS = Option.flag("--flows", "Also give each flow of each hop.");

    /** That of {@code weir delay}. Nobody waits for the results of files. */
    private static final Duration WINDOW_FOR_FILES = Duration.ofSeconds(5);

    @Override
    public Syntax syntax() {
        return new Syntax("paths", "Find which hop of a network loses or delays packets, live or from files.")
                .operands(
                        "INPUT",
                        1,
                        Syntax.MANY,
                        "Captures or exports, one for each point; or one URL to which probes send --with delay:"
                                + " udp://, tcp://, tls:// or kafka://.")
                .options(INTERVAL, WINDOW, PATIENCE, EXPECT, HOP, JSON, FLOWS)
                .options(PathView.OPTIONS)
                .options(Outputs.EXPORTING)
                .options(ObservationPoints.OPTIONS)
                .options(ObservationPoints.TEMP, IpfixInput.MAX_SESSIONS, ExtensionOptions.ENTERPRISE, Syntax.CONFIG)
                .example("weir paths studio.pcap core.pcap edge.pcap", "See the delay and loss of each hop.")
                .example(
                        "weir paths tcp://:4739 --expect studio,core,edge --json", "Follow three probes, until Ctrl-C.")
                .example("weir paths tcp://:4739 --web 8080", "Watch the hops at http://127.0.0.1:8080/.");
    }

    @Override
    public void run(Call call) throws IOException {
        boolean live = call.operands().stream().anyMatch(operand -> operand.matches("\\w+://.*"));
        PathMatcher.Builder settings = settings(call, live);
        boolean shared = ClusterSource.isNamedBy(call);
        if (shared) {
            call.allowToStop(ClusterSource.TIME_TO_STOP);
        }
        Outputs outputs = new Outputs(call, record -> true);
        if (!live) {
            outputs.paced();
        }
        PathView view = new PathView(call, live);
        view.prepare(settings);
        List<HopOutput> targets = new ArrayList<>();
        if (!shared) {
            targets.add(view::accept);
        }
        if (call.flag(JSON) || !(outputs.exports() || view.takesStandardOutput())) {
            call.writes("-");
            targets.add(
                    call.flag(JSON)
                            ? new HopLines(call.out(), call.flag(FLOWS))
                            : new HopTable(call.out(), live || call.has(INTERVAL), call.flag(FLOWS)));
        }
        long enterprise = ExtensionOptions.enterprise(call);
        try (PathSource source = live ? listening(call, view) : new FileSource(call, view::tap)) {
            Set<String> onHops = new TreeSet<>();
            source.open(settings, interval -> give(interval, targets, onHops));
            outputs.alsoCount(() -> statistics(source));
            HopMetrics metrics = new HopMetrics(source::points);
            if (outputs.alsoServe(metrics)) {
                targets.add(metrics::accept);
            }
            view.open(source::points);
            Exporter exporter = outputs.open(out -> record -> true);
            try (exporter) {
                if (outputs.exports()) {
                    if (live) {
                        exporter.realTime();
                    }
                    targets.add(new HopRecords(exporter, enterprise, call.flag(FLOWS)));
                }
                source.run();
                for (HopOutput target : targets) {
                    target.finish();
                }
                sumUp(call, source, onHops);
            } finally {
                outputs.finish(exporter);
            }
            try {
                source.requireWhole();
            } catch (IOException e) {
                view.warn("the input was not read in full: " + e.getMessage());
                throw e;
            } finally {
                view.finish();
            }
        }
    }

    private static PathSource listening(Call call, PathView view) {
        for (Option option : ObservationPoints.OPTIONS) {
            if (call.has(option) && !call.isFromFile(option)) {
                throw call.wrong(option, "it is for captures; give it to the probes");
            }
        }
        if (ClusterSource.isNamedBy(call)) {
            return new ClusterSource(call, view.isOn() ? view : null);
        }
        return new ListeningSource(call, view::tap);
    }

    private static PathMatcher.Builder settings(Call call, boolean live) {
        PathMatcher.Builder settings =
                PathMatcher.builder().flows(call.flag(FLOWS)).onWarning(Stderr::warning);
        if (!live) {
            settings.window(WINDOW_FOR_FILES);
        }
        call.apply(WINDOW, text -> settings.window(Quantities.duration(WINDOW.key(), text)));
        call.apply(INTERVAL, text -> settings.interval(Quantities.duration(INTERVAL.key(), text)));
        call.apply(PATIENCE, text -> settings.patience(Quantities.duration(PATIENCE.key(), text)));
        call.apply(EXPECT, text -> List.of(text.split(",", -1)).forEach(name -> settings.expect(name.strip())));
        call.parseAll(HOP, PathsCommand::ends).forEach(ends -> settings.hop(ends.get(0), ends.get(1)));
        return settings;
    }

    /** A name with colons, as an IPv6 address has, stands in brackets. */
    private static List<String> ends(String hop) {
        List<String> ends = Stream.of(hop.split(":(?![^\\[]*])", -1))
                .map(name -> name.replaceFirst("^\\[(.*)]$", "$1"))
                .toList();
        if (ends.size() != 2 || ends.contains("") || ends.get(0).equals(ends.get(1))) {
            throw new IllegalArgumentException("a hop is two different points' names, as in core:edge");
        }
        return ends;
    }

    private static void give(IntervalResult interval, List<HopOutput> targets, Set<String> onHops) {
        interval.hops().forEach(hop -> onHops.addAll(List.of(hop.from(), hop.to())));
        try {
            for (HopOutput target : targets) {
                target.accept(interval);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e.getMessage(), e);
        }
    }

    private static void sumUp(Call call, PathSource source, Set<String> onHops) {
        Set<String> points = source.points().keySet();
        call.parseAll(HOP, PathsCommand::ends).stream()
                .flatMap(List::stream)
                .distinct()
                .filter(name -> !points.contains(name))
                .forEach(name ->
                        Stderr.warning("--hop names " + name + ", but the points are " + String.join(", ", points)));
        Set<String> apart = new TreeSet<>(points);
        apart.removeAll(onHops);
        if (!apart.isEmpty() && source.givesAllResults()) {
            Stderr.warning("no packet of " + String.join(", ", apart) + " matched one of another point; 'weir delay' on"
                    + " two points' files tells why");
        }
        PathCounters counters = source.counters();
        Stderr.note("took " + ClosingLines.count(counters.samples(), "sample") + " of "
                + ClosingLines.count(points.size(), "point")
                + ClosingLines.unlessZero(counters.unroutedSamples(), "in flows that only one point saw")
                + ClosingLines.unlessZero(counters.lateSamples(), "late")
                + ClosingLines.unlessZero(counters.shedSamples(), "shed"));
    }

    private static List<Statistic> statistics(PathSource source) {
        PathCounters counters = source.counters();
        List<Statistic> all = new ArrayList<>(source.statistics());
        all.add(Statistic.total(
                "samples", counters.samples(), "Packets, each counted once for each point that saw it."));
        all.add(Statistic.gauge("heldSamples", (double) counters.heldSamples(), "Samples that are in memory."));
        all.add(Statistic.total(
                "shedSamples", counters.shedSamples(), "Samples left out with their flow, for lack of memory."));
        all.add(Statistic.total(
                "lateSamples", counters.lateSamples(), "Samples that came after their interval was given."));
        all.add(Statistic.total(
                "unroutedSamples", counters.unroutedSamples(), "Samples of flows that only one point saw."));
        return all;
    }
}
