package io.weir.paths.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.paths.HopResult;
import io.weir.paths.IntervalResult;
import io.weir.paths.PathMatcher;
import io.weir.paths.PathSummary;
import io.weir.paths.PointState;
import io.weir.paths.internal.sample.Observation;
import io.weir.paths.internal.sample.ProgressNote;
import io.weir.paths.internal.sample.SampleSeries;
import io.weir.paths.internal.sample.SampleSettings;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import org.junit.jupiter.api.Test;

/** Probes that report each second, on a wall clock that the test moves. Each flow has ten packets a second. */
class StreamIntakeTest {
    private static final long SECOND = 1_000_000;
    private static final long START = 1_700_000_000 * SECOND;

    private final List<IntervalResult> results = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();
    private final PathMatcher.Builder settings = PathMatcher.builder()
            .interval(Duration.ofSeconds(5))
            .expect("a")
            .expect("b")
            .flows(true)
            .onWarning(warnings::add);
    private StreamIntake intake = open();
    private long nanos;
    private int flows = 1;
    private long destination;

    @Test
    void anIntervalComesOnceEveryPointHasReportedAWindowPastIt() {
        Probe a = new Probe("a", 0, 0);
        Probe b = new Probe("b", 500, 0);

        run(0, 7, second -> List.of(a, b).forEach(probe -> probe.report(second)));
        assertThat(results).isEmpty();
        run(7, 8, second -> List.of(a, b).forEach(probe -> probe.report(second)));

        assertThat(results).hasSize(1);
        assertThat(sum().matched()).isEqualTo(50);
        assertThat(warnings).isEmpty();
    }

    @Test
    void aPointThatIsLaterThanThePatienceIsShownAsThatAndLosesNothing() {
        Probe a = new Probe("a", 0, 0);
        Probe b = new Probe("b", 500, 0);

        run(0, 100, second -> {
            a.report(second);
            if (second < 10 || second % 4 == 0) {
                b.report(second < 10 ? second : second / 4 + 7);
            }
        });

        assertThat(sum().lost()).isZero();
        assertThat(sum().unmatched()).isPositive();
        assertThat(results.get(results.size() - 1).points()).containsEntry("b", PointState.LATE);
        assertThat(intake.counters().lateSamples()).isPositive();
    }

    @Test
    void aRestartLeavesAGapThatIsNoLossAndLossGoesOnBeingCounted() {
        Probe a = new Probe("a", 0, 0);
        Probe before = new Probe("b", 500, 0);
        run(0, 10, second -> List.of(a, before).forEach(probe -> probe.report(second)));
        run(10, 13, second -> a.report(second));
        Probe after = new Probe("b", 500, 13);

        run(13, 30, second -> {
            a.report(second);
            after.report(second, number -> number != 205);
        });

        assertThat(List.of(sum().lost(), sum().unmatched())).containsExactly(1L, 30L);
        assertThat(results.get(2).points()).containsEntry("b", PointState.RESTARTED);
    }

    @Test
    void aPointThatComesBackWithAnotherSelectorIsMisconfiguredAndLosesNothing() {
        Probe a = new Probe("a", 0, 0);
        Probe before = new Probe("b", 500, 0);
        run(0, 10, second -> List.of(a, before).forEach(probe -> probe.report(second)));
        Probe after = new Probe("b", 500, 11);
        after.run.settings = new SampleSettings("", "a half", false);
        a.report(10);

        run(11, 30, second -> {
            a.report(second);
            after.report(second, number -> number % 2 == 0);
        });

        assertThat(sum().lost()).isZero();
        assertThat(intake.points()).containsEntry("b", PointState.MISCONFIGURED);
        assertThat(warnings).anyMatch(text -> text.contains("point b is configured differently"));
    }

    @Test
    void recordsThatAreLostOnTheirWayAreNoLoss() {
        Probe a = new Probe("a", 0, 0);
        Probe b = new Probe("b", 500, 0);

        run(0, 30, second -> {
            a.report(second);
            b.exported += second == 12 ? 10 : 0;
            b.report(second, number -> number / 10 != 12 && number != 55);
        });

        assertThat(List.of(sum().lost(), sum().unmatched())).containsExactly(1L, 10L);
        assertThat(results.get(2).points()).containsEntry("b", PointState.INCOMPLETE);
    }

    @Test
    void whenMemoryIsShortWholeFlowsAreShedAndCounted() {
        settings.memory(128 * 8000);
        intake = open();
        flows = 80;
        Probe a = new Probe("a", 0, 0);
        Probe b = new Probe("b", 500, 0);
        run(0, 5, second -> List.of(a, b).forEach(probe -> probe.report(second)));
        run(5, 20, second -> a.report(second));
        run(5, 20, second -> b.report(second));
        long held = intake.counters().heldSamples();
        run(20, 40, second -> List.of(a, b).forEach(probe -> probe.report(second)));

        intake.close();

        assertThat(held).isLessThan(8000);
        assertThat(List.of(sum().lost(), sum().unmatched())).containsOnly(0L);
        assertThat(intake.counters().shedSamples()).isPositive().isEqualTo(2 * (40 * 10 * 80 - sum().matched()));
        assertThat(results.get(results.size() - 1).hops().get(0).flows()).hasSize(80);
        assertThat(warnings).anyMatch(text -> text.contains("whole flows are left out"));
    }

    @Test
    void intervalsGoOnAfterAllClocksAreSetBack() {
        Probe a = new Probe("a", 0, 0);
        Probe b = new Probe("b", 500, 0);
        run(0, 20, second -> List.of(a, b).forEach(probe -> probe.report(second)));
        a.since = -3600;
        b.since = -3600;

        run(-3600, -3570, second -> List.of(a, b).forEach(probe -> probe.report(second)));

        assertThat(results.get(results.size() - 1).end().getEpochSecond()).isEqualTo(START / SECOND - 3575);
        assertThat(sum().lost()).isZero();
    }

    @Test
    void aStartAfterAFlushRepeatsNothingAndCountsWhatCameTooLateForIt() throws IOException {
        List<Probe> before = List.of(new Probe("a", 0, 0), new Probe("b", 500, 0));
        run(0, 12, second -> before.forEach(probe -> probe.report(second)));
        intake.flush();
        assertThat(sum().matched()).isEqualTo(120);

        restart();
        List<Probe> after = List.of(new Probe("a", 0, 0), new Probe("b", 500, 0));
        after.forEach(probe -> probe.exported = 120);
        run(12, 25, second -> after.forEach(probe -> probe.report(second)));
        intake.flush();

        assertThat(results).map(IntervalResult::start).hasSize(5).doesNotHaveDuplicates();
        assertThat(results.get(2).points()).containsEntry("b", PointState.LATE);
        assertThat(List.of(sum().matched(), sum().lost(), intake.counters().lateSamples()))
                .containsExactly(220L, 0L, 2 * 30L);
        assertThat(warnings).singleElement().asString().contains("were given when the last instance stopped");
    }

    @Test
    void aReceiverThatGetsNothingIsWarnedOfAndStaysInItsTreeAcrossARestart() throws IOException {
        destination = 0xe801_0101L;
        Probe a = new Probe("a", 0, 0);
        Probe b = new Probe("b", 500, 0);
        run(0, 20, second -> {
            a.report(second);
            b.report(second, number -> number < 120);
        });
        intake.flush();
        assertThat(warnings)
                .singleElement()
                .asString()
                .contains("to 232.1.1.1 port 9 stopped getting from a to b at 2023-11-14T22:13:32.050Z");
        long before = sum().unmatched();

        restart();
        Probe laterA = new Probe("a", 0, 0);
        Probe laterB = new Probe("b", 500, 0);
        laterA.exported = a.exported;
        laterB.exported = b.exported;
        run(20, 40, second -> {
            laterA.report(second);
            laterB.report(second, number -> number >= 330 && number != 350);
        });
        intake.flush();

        // The flush took the five seconds from 20 on, as the probes had spoken of their first instant.
        assertThat(List.of(before, sum().unmatched(), sum().lost())).containsExactly(80L, 160L, 1L);
    }

    @Test
    void aFlowThatAHopDropsWholeIsLostIfItGotThroughBeforeAndElseWarnedOf() {
        Probe a = new Probe("a", 0, 0);
        Probe b = new Probe("b", 500, 0);

        run(0, 120, second -> {
            a.report(second);
            b.report(second, number -> number >= 100 && number < 200);
        });
        intake.close();

        assertThat(List.of(sum().matched(), sum().lost())).containsExactly(100L, 1000L);
        assertThat(warnings)
                .singleElement()
                .asString()
                .contains("gets from a to b only since 2023-11-14T22:13:30.050Z");
    }

    @Test
    void aClockThatIsOffByMoreThanTheWindowIsWarnedOfWhileItRuns() {
        List<Probe> probes = List.of(new Probe("a", 0, 0), new Probe("b", 3_000_000, 0));

        run(0, 20, second -> probes.forEach(probe -> probe.report(second)));

        assertThat(results).isEmpty();
        assertThat(warnings).singleElement().asString().contains("a and b see the same flow, but no packet");
    }

    @Test
    void anExporterWithoutDigestsIsWarnedOfWhileItRuns() {
        Observation plain = intake.observation("a", 0);

        run(0, 3, second -> plain.flowRecords++);

        assertThat(warnings).containsExactly("point a has no packet digests; export them with --with delay");
    }

    private void restart() throws IOException {
        ByteArrayOutputStream checkpoint = new ByteArrayOutputStream();
        intake.writeCheckpoint(new DataOutputStream(checkpoint));
        intake = open();
        intake.readCheckpoint(new DataInputStream(new ByteArrayInputStream(checkpoint.toByteArray())));
    }

    private StreamIntake open() {
        return new StreamIntake(PathSettings.of(settings), results::add, () -> nanos);
    }

    private void run(int from, int to, IntConsumer eachSecond) {
        for (int second = from; second < to; second++) {
            eachSecond.accept(second);
            nanos += 1_000_000_000;
            intake.poll();
        }
    }

    private PathSummary sum() {
        return PathSummary.sum(results.stream()
                .flatMap(interval -> interval.hops().stream())
                .map(HopResult::summary)
                .toList());
    }

    private final class Probe {
        final Observation run;
        final int delay;
        int since;
        long exported;

        Probe(String name, int delay, int since) {
            run = intake.observation(name, 1 + since);
            this.delay = delay;
            this.since = since;
        }

        void report(int second) {
            report(second, number -> true);
        }

        void report(int second, IntPredicate arrives) {
            SampleSeries series = new SampleSeries();
            for (int flow = 0; flow < flows; flow++) {
                series.size = 0;
                series.flow.setAddress(true, 0, destination);
                series.flow.setRest(false, 17, flow, 9, 0);
                for (int number = second * 10; number < second * 10 + 10; number++) {
                    if (arrives.test(number)) {
                        series.add(START + number * 100_000L + 50_000 + delay, number, SampleSeries.WHOLE);
                    }
                }
                exported += series.size;
                run.count(series);
                intake.accept(run, series);
            }
            long end = START + (second + 1) * SECOND;
            intake.progress(run, new ProgressNote(START + since * SECOND, end, exported, end, false));
            intake.reported(run);
        }
    }
}
