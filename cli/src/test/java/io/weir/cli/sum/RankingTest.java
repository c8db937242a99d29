package io.weir.cli.sum;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.api.DataType;
import io.weir.api.internal.query.Cells;
import java.io.IOException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RankingTest {
    /** The smallest memory makes each temporary file too large, so that it is divided again. */
    @ParameterizedTest
    @ValueSource(longs = {1 << 24, 40_000, 10_000})
    void givesTheSumsOfAPlainMapInAnyMemoryAndAtAnyTime(long memory) throws IOException {
        Random random = new Random(5);
        Map<Long, Long> expected = new HashMap<>();
        Cells key = new Cells();
        try (Ranking ranking = new Ranking(1, memory)) {
            for (int i = 1; i <= 30_000; i++) {
                long number = random.nextInt(6000);
                long amount = random.nextInt(50);
                expected.merge(number, amount, Long::sum);
                key.clear().beginCell();
                key.add(DataType.UNSIGNED64, number);
                key.endCell();
                ranking.add(key, new long[] {amount});

                if (i % 15_000 == 0) {
                    Ranking.Leaders leaders = ranking.largest(100, 0);
                    assertThat(leaders.keys()).isEqualTo(expected.size());
                    assertThat(leaders.entries().stream()
                                    .map(entry -> Map.entry(entry.cells().nextNumber(-1), entry.sums()[0])))
                            .isEqualTo(expected.entrySet().stream()
                                    .sorted(Map.Entry.<Long, Long>comparingByValue(Comparator.reverseOrder())
                                            .thenComparing(Map.Entry.comparingByKey()))
                                    .limit(100)
                                    .toList());
                }
            }
        }
    }
}
