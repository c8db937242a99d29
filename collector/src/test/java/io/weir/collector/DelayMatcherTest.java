package io.weir.collector;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.weir.api.Iana;
import io.weir.api.ListSemantic;
import io.weir.api.Template;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DelayMatcherTest {
    private static final long SECOND = 1_000_000;

    @TempDir
    Path folder;

    private DelayMatcher matcher;
    private Observer first;
    private Observer second;

    @BeforeEach
    void openWithDefaults() {
        open(DelayMatcher.builder().temporaryFolder(folder));
    }

    @AfterEach
    void noTemporaryFileIsLeft() throws IOException {
        matcher.close();
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void theFiguresAreExactInBothDirections() throws IOException {
        long[] delays = {100, 400, 2500, 200, -1, 300};
        for (int i = 0; i < delays.length; i++) {
            first.see(1, 2, i * 1000L, i);
            if (delays[i] > 0) {
                second.see(1, 2, i * 1000L + delays[i], i);
            }
        }
        second.see(2, 1, 9000, 0);
        first.see(2, 1, 9007, 0);

        DelayReport report = matcher.match();

        // The third packet arrives after the fourth. Successive delays differ by 300, 2100, 2300 and 100.
        assertThat(report.forward()).isEqualTo(new DelaySummary(5, 1, 0, 1, 0, 100, 300, 2500, 2500, 1200));
        assertThat(report.reverse()).isEqualTo(new DelaySummary(1, 0, 0, 0, 0, 7, 7, 7, 7, 0));
        assertThat(report.flows()).extracting(FlowDelay::forward).containsExactly(true, false);
        assertThat(report.warnings()).isEmpty();
    }

    @Test
    void recordsMayComeInAnyOrderAndBeMoreThanMemoryHolds() throws IOException {
        Random random = new Random(3);
        List<Runnable> sightings = new ArrayList<>();
        long[] delays = random.longs(200_000, 1000, 60_000).toArray();
        for (int i = 0; i < delays.length; i++) {
            int n = i;
            sightings.add(() -> first.see(1 + n % 7, 9, n * 100L, n));
            sightings.add(() -> second.see(1 + n % 7, 9, n * 100L + delays[n], n));
        }
        Collections.shuffle(sightings, random);
        sightings.forEach(Runnable::run);
        long overtaken = 0;
        long[] earliestLaterArrival = new long[7];
        Arrays.fill(earliestLaterArrival, Long.MAX_VALUE);
        for (int n = delays.length - 1; n >= 0; n--) {
            overtaken += n * 100L + delays[n] > earliestLaterArrival[n % 7] ? 1 : 0;
            earliestLaterArrival[n % 7] = Math.min(earliestLaterArrival[n % 7], n * 100L + delays[n]);
        }
        long[] sorted = Arrays.stream(delays).sorted().toArray();

        DelaySummary s = matcher.match().forward();

        assertThat(List.of(s.matched(), s.lost(), s.ambiguous())).containsExactly(200_000L, 0L, 0L);
        assertThat(List.of(s.minMicros(), s.medianMicros(), s.p99Micros(), s.maxMicros()))
                .containsExactly(sorted[0], sorted[99_999], sorted[197_999], sorted[199_999]);
        // Packets that arrive in the same microsecond count in the order of their records, which is shuffled here.
        assertThat(s.reordered()).isBetween(overtaken, overtaken + 100);
    }

    @Test
    void aDigestThatIsSentTwiceIsAmbiguousAndOneThatOnlyArrivesTwiceIsDuplicated() throws IOException {
        cross(0, 50, 1);
        cross(1000, 50, 1);
        cross(2000, 50, 2);
        second.see(1, 2, 2000 + 5 * SECOND, 2);
        cross(3000, 70, 3);
        cross(6 * SECOND, 70, 3);

        assertThat(matcher.match().forward()).isEqualTo(new DelaySummary(3, 0, 2, 0, 0, 50, 70, 70, 70, 10, 1));
    }

    @Test
    void packetsOutsideTheTimeThatBothObservedAreNotLoss() throws IOException {
        for (int i = 0; i < 3000; i++) {
            long sent = i * 10_000L;
            long arrived = sent + 20_000 + i % 7 * 3000L;
            first.see(1 + i % 2, 9, sent, i);
            if (arrived > 10 * SECOND && arrived < 20 * SECOND && i != 1003 && i != 1990) {
                second.see(1 + i % 2, 9, arrived, i);
            }
        }

        DelaySummary summary = matcher.match().forward();

        assertThat(summary.lost()).isEqualTo(2);
        assertThat(summary.matched() + summary.lost() + summary.unmatched()).isEqualTo(3000);
    }

    @Test
    void aFlowThatIsLostWholeIsJudgedByTheDelayOfTheOthers() throws IOException {
        cross(0, 500, 1);
        cross(10_000, 500, 2);
        first.see(3, 4, 9000, 3);
        first.see(5, 6, 10_001, 4);

        DelayReport report = matcher.match();

        assertThat(report.forward().lost()).isOne();
        assertThat(report.flows().iterator().next().sourcePort()).isEqualTo(3);
    }

    @Test
    void theSecondSeriesOfABiflowIsTheReverseFlow() throws IOException {
        Template biflow = Observer.flow()
                .field(Iana.PACKET_DELTA_COUNT.reverse())
                .field(Iana.SUB_TEMPLATE_LIST)
                .field(Iana.SUB_TEMPLATE_LIST)
                .build();
        first.begin(biflow, 1, 2)
                .unsigned(1)
                .beginSubTemplateList(ListSemantic.ALL_OF, Observer.SAMPLE)
                .endList();
        first.out.beginSubTemplateList(ListSemantic.ALL_OF, Observer.SAMPLE);
        first.out
                .epochNanos((Observer.EPOCH_MICROS + 40) * 1000)
                .unsigned(7)
                .endList()
                .commit();
        second.see(2, 1, 0, 7);

        assertThat(matcher.match().reverse().medianMicros()).isEqualTo(40);
    }

    @Test
    void packetReportsAreMatchedToo() throws IOException {
        Template report = Observer.flow()
                .field(Iana.OBSERVATION_TIME_NANOSECONDS)
                .field(Iana.DIGEST_HASH_VALUE)
                .build();
        first.begin(report, 1, 2)
                .epochNanos(Observer.EPOCH_MICROS * 1000)
                .unsigned(7)
                .commit();
        second.see(1, 2, 40, 7);

        assertThat(matcher.match().forward().medianMicros()).isEqualTo(40);
    }

    @Test
    void aClockOffsetIsSuggestedByTrafficThatAlwaysReachesOnePointFirst() throws IOException {
        converse(-30_000);

        assertThat(matcher.match().warnings())
                .singleElement()
                .asString()
                .contains("clock offset", "30ms behind", "--offset=-30ms");
    }

    @Test
    void trafficThatOnlyEverGoesInReverseIsQuestioned() throws IOException {
        cross(50_000, -30_000, 1);

        assertThat(matcher.match().warnings()).singleElement().asString().contains("clock offset");
    }

    @Test
    void driftIsFoundAndTakenOutAlsoOnceItHasSwappedTheDirections() throws IOException {
        for (int i = 0; i < 2000; i++) {
            long time = i * SECOND / 2;
            cross(time, 20_000 + (time + 20_000) / 20_000, i);
            second.see(2, 1, time + time / 20_000, i);
            first.see(2, 1, time + 20_000, i);
        }

        DelayReport report = matcher.match();

        assertThat(report.driftPpm()).hasValue(50);
        assertThat(report.warnings()).singleElement().asString().contains("the clocks drift");
        assertThat(List.of(report.forward(), report.reverse())).allSatisfy(summary -> {
            assertThat(summary.matched()).isEqualTo(2000);
            assertThat(List.of(summary.minMicros(), summary.maxMicros())).containsOnly(20_000L);
        });
    }

    @Test
    void aClockThatIsSetIsWarnedOf() throws IOException {
        for (int i = 0; i < 600; i++) {
            long time = i * SECOND / 10;
            int ahead = i < 300 ? 0 : 8000;
            cross(time, 20_000 + ahead, i);
            second.see(2, 1, time + ahead, i);
            first.see(2, 1, time + 20_000, i);
        }

        DelayReport report = matcher.match();

        assertThat(report.driftPpm()).isEmpty();
        assertThat(report.warnings()).singleElement().asString().contains("the second clock stepped 8ms ahead");
    }

    @Test
    void aCaptureThatStopsEarlyLeavesTheRestUnmatchedWithAWarningAndARetransmissionIsOneLoss() throws IOException {
        for (int i = 0; i < 200; i++) {
            first.see(1, 2, i * 20_000L, i == 60 ? 50 : i);
            if (i < 100 && i != 50) {
                second.see(1, 2, i * 20_000L + 500, i == 60 ? 50 : i);
            }
        }

        DelayReport report = matcher.match();

        assertThat(report.forward()).isEqualTo(new DelaySummary(98, 1, 1, 0, 100, 500, 500, 500, 500, 0));
        assertThat(report.warnings()).singleElement().asString().contains("its capture ended, or the path died");
    }

    @Test
    void aKnownOffsetIsTakenOut() throws IOException {
        open(DelayMatcher.builder().clockOffset(Duration.ofHours(1)));
        converse(3600 * SECOND);

        DelayReport report = matcher.match();

        assertThat(List.of(report.forward().medianMicros(), report.reverse().medianMicros()))
                .containsOnly(2000L);
        assertThat(report.warnings()).isEmpty();
    }

    @Test
    void anOffsetBeyondTheWindowIsFoundAndNothingIsCalledLost() throws IOException {
        for (int i = 0; i < 5000; i++) {
            cross(i * 10_000L, 20 * SECOND, i);
        }

        DelayReport report = matcher.match();

        assertThat(report.warnings())
                .singleElement()
                .asString()
                .startsWith("nothing matched")
                .contains("--offset=20s");
        assertThat(report.forward().lost() + report.reverse().lost()).isZero();
    }

    @Test
    void packetsLaterThanTheWindowAreLostWithAWarning() throws IOException {
        for (int i = 0; i < 20; i++) {
            cross(i * SECOND, i == 7 ? 6 * SECOND : 100, i);
        }

        assertThat(matcher.match().forward().lost()).isOne();
        assertThat(matcher.match().warnings().get(0)).endsWith("widen --window");
    }

    @Test
    void whenNothingMatchesItSaysWhy() throws IOException {
        assertThat(why(() -> {})).contains("the second point saw no IP packets");
        assertThat(why(() -> second.begin(Observer.flow().build(), 1, 2).commit()))
                .contains("--with delay");
        assertThat(why(() -> second.see(1, 2, 60 * SECOND, 2)))
                .contains("times do not overlap", "2023-11-14T22:14:20Z");
        assertThat(why(() -> second.see(3, 2, 10, 2))).contains("no flow in common");
        assertThat(why(() -> second.see(1, 2, 10, 2))).contains("digest settings", "snap length");
        assertThat(why(() -> cross(5, 10, 1))).contains("the digests repeat");
    }

    @Test
    void theJsonHasTheKeyAndDirectionOfEachFlowAndNullForNoDelay() throws IOException {
        cross(0, 50, 1);
        ByteArrayOutputStream out = new ByteArrayOutputStream();

        matcher.match().writeJson(out);

        String one = "'matched':1,'lost':0,'ambiguous':0,'reordered':0,'duplicated':0,'unmatched':0,"
                + "'minMicros':50,'medianMicros':50,'p99Micros':50,'maxMicros':50,'jitterMicros':0";
        String none = "'matched':0,'lost':0,'ambiguous':0,'reordered':0,'duplicated':0,'unmatched':0,"
                + "'minMicros':null,'medianMicros':null,'p99Micros':null,'maxMicros':null,'jitterMicros':null";
        assertThat(out.toString(StandardCharsets.UTF_8).replace('"', '\''))
                .isEqualTo("{'forward':{" + one + "},'reverse':{" + none + "},'driftPpm':null,'warnings':[],'flows':[{"
                        + "'sourceIPv4Address':'192.0.2.1','destinationIPv4Address':'192.0.2.2','protocolIdentifier':17,"
                        + "'sourceTransportPort':1,'destinationTransportPort':2,'direction':'forward'," + one
                        + "}]}\n");
    }

    @Test
    void aTemporaryFolderThatCannotBeUsedIsNamed() {
        open(DelayMatcher.builder().temporaryFolder(folder.resolve("missing")));

        assertThatThrownBy(() -> {
                    for (int i = 0; i < 200_000; i++) {
                        first.see(1, 2, i, i);
                    }
                })
                .hasMessageStartingWith("cannot use a temporary file in " + folder.resolve("missing"));
    }

    private void open(DelayMatcher.Builder builder) {
        matcher = builder.build();
        first = new Observer(matcher.first());
        second = new Observer(matcher.second());
    }

    private void cross(long sent, long delay, long digest) {
        first.see(1, 2, sent, digest);
        second.see(1, 2, sent + delay, digest);
    }

    /** Two hosts that are 2 ms apart, seen by a second point whose clock is this far ahead. */
    private void converse(long offset) {
        for (int i = 0; i < 10; i++) {
            cross(i * 10_000L, 2000 + offset, i);
            second.see(2, 1, i * 10_000L + offset, i);
            first.see(2, 1, i * 10_000L + 2000, i);
        }
    }

    private String why(Runnable atSecond) throws IOException {
        openWithDefaults();
        first.see(1, 2, 0, 1);
        atSecond.run();
        return matcher.match().warnings().get(0);
    }
}
