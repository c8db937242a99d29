package io.weir.cli.sum;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.api.DataType;
import io.weir.api.internal.query.Cells;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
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

    @ParameterizedTest
    @ValueSource(longs = {1 << 24, 100_000})
    void keepsKeysOfEveryLengthApart(long memory) throws IOException {
        List<byte[]> keys = new ArrayList<>();
        try (Ranking ranking = new Ranking(1, memory)) {
            // Each is the one before and a zero. The last is longer than a page.
            for (int length : IntStream.concat(IntStream.range(1, 40), IntStream.of(300_000))
                    .toArray()) {
                byte[] key = Arrays.copyOf(new byte[] {-1, 2, -3, 4, -5, 6}, length);
                keys.add(0, key);
                ranking.add(new Cells().load(key, 0, length), new long[] {length});
            }
            keys.forEach(key -> ranking.add(new Cells().load(key, 0, key.length), new long[] {key.length}));

            List<Ranking.Entry> entries = ranking.largest(100, 0).entries();
            assertThat(entries).map(Ranking.Entry::key).containsExactlyElementsOf(keys);
            assertThat(entries).allMatch(entry -> entry.sums()[0] == 2L * entry.key().length);
        }
    }
}
