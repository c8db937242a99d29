package io.weir.paths.internal.engine;

import io.weir.paths.internal.count.DelayFloor;
import io.weir.paths.internal.count.LeastDelays;
import java.time.temporal.ChronoUnit;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** Warns when the least delays of a hop show that a clock drifts or was set. */
final class ClockWatch {
    /** Clocks that a daemon keeps in step wander by less than this many microseconds. */
    private static final int LEAST_DRIFT = 200;

    private final Consumer<String> warnings;
    private final Set<List<String>> stepped = new HashSet<>();

    /** @param warnings must drop repeats */
    ClockWatch(Consumer<String> warnings) {
        this.warnings = warnings;
    }

    /** Takes each hop's delays, by the names of its points. */
    void check(Map<List<String>, LeastDelays> hops) {
        hops.forEach((hop, delays) -> {
            DelayFloor there = delays.hasGrown() ? delays.floor() : null;
            if (there == null) {
                return;
            }
            LeastDelays opposite = hops.get(List.of(hop.get(1), hop.get(0)));
            DelayFloor back = opposite == null ? null : opposite.floor();
            if (back == null) {
                checkOneWay(hop, there);
            } else if (hop.get(0).compareTo(hop.get(1)) < 0) {
                checkBothWays(hop, there, back);
            }
        });
    }

    private void checkOneWay(List<String> hop, DelayFloor there) {
        if (there.move() > LEAST_DRIFT && there.trend().isPresent()) {
            warnings.accept("the least delay between " + hop.get(0) + " and " + hop.get(1) + " changes steadily; the"
                    + " clocks may drift, which only traffic in both directions can show; synchronise them");
        }
    }

    private void checkBothWays(List<String> hop, DelayFloor there, DelayFloor back) {
        DelayFloor.Step step = there.step(back);
        if (step == null
                && there.move() > LEAST_DRIFT
                && there.likelyDrift(back).isPresent()) {
            warnings.accept(
                    "the clocks of " + hop.get(0) + " and " + hop.get(1) + " drift apart, which moves the delays"
                            + " between them; synchronise the clocks, or let 'weir delay' correct for it");
        }
        // A step stays in view for minutes.
        if (step == null || Math.abs(step.micros()) <= LEAST_DRIFT) {
            stepped.remove(hop);
        } else if (stepped.add(hop)) {
            warnings.accept(
                    "at about " + PathEngine.instant(step.at()).truncatedTo(ChronoUnit.SECONDS)
                            + " the clock of " + hop.get(1) + " stepped " + Math.abs(step.micros()) + "us "
                            + (step.micros() > 0 ? "ahead of" : "behind") + " that of " + hop.get(0)
                            + ", so the delays between them are off by that before or after; let the clocks be slewed, not set");
        }
    }
}
