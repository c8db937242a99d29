package io.weir.paths.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.paths.internal.count.LeastDelays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.LongUnaryOperator;
import org.junit.jupiter.api.Test;

/** A link of 20 to 25 ms, with a hundred packets a second each way. */
class ClockWatchTest {
    private static final long SECOND = 1_000_000;

    @Test
    void driftOfTwentyPpmShowsWithinAMinuteAndIsNoStep() {
        assertThat(watch(60, time -> time / 50_000, time -> -time / 50_000))
                .singleElement()
                .asString()
                .contains("the clocks of a and b drift apart");
    }

    @Test
    void aStepShowsOnceAlsoAfterAnHour() {
        LongUnaryOperator clock = time -> time < 3605 * SECOND ? 0 : 8000;

        assertThat(watch(5000, clock, time -> -clock.applyAsLong(time)))
                .singleElement()
                .asString()
                .containsPattern("T01:00:.* the clock of b stepped (79|80)..us ahead of that of a");
    }

    @Test
    void aLongerRouteAndAQueueThatFillsAreNoFaultOfTheClocks() {
        LongUnaryOperator detour = time -> time < 30 * SECOND ? 0 : 8000;

        assertThat(watch(60, detour, detour)).isEmpty();
        assertThat(watch(60, detour, time -> 0)).isEmpty();
        assertThat(watch(60, time -> time / 50_000, time -> 0)).isEmpty();
    }

    private static Set<String> watch(int seconds, LongUnaryOperator moreThere, LongUnaryOperator moreBack) {
        Set<String> warnings = new LinkedHashSet<>();
        ClockWatch watch = new ClockWatch(warnings::add);
        LeastDelays there = new LeastDelays();
        LeastDelays back = new LeastDelays();
        Random random = new Random(1);
        for (long time = 0; time <= seconds * SECOND; time += 10_000) {
            there.add(time, 20_000 + random.nextInt(5000) + (int) moreThere.applyAsLong(time));
            back.add(time, 20_000 + random.nextInt(5000) + (int) moreBack.applyAsLong(time));
            if (time % (10 * SECOND) == 0) {
                watch.check(Map.of(List.of("a", "b"), there, List.of("b", "a"), back));
            }
        }
        return warnings;
    }
}
