package io.weir.metering.extension;

import static io.weir.metering.extension.Wire.ACK;
import static io.weir.metering.extension.Wire.toClient;
import static io.weir.metering.extension.Wire.toServer;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class VolumeTest {
    private static final byte[] HUNDRED_OCTETS = toServer(1, ACK, new byte[60]);

    @Test
    void onlyIntervalsWithTrafficAreListedAndTheyStartAtMultiplesOfTheirLength() {
        Rig rig = new Rig(Volume::new);
        for (long micros : new long[] {30_000, 99_999, 100_000, 750_000}) {
            rig.at(micros).send(HUNDRED_OCTETS);
        }
        assertThat(rig.items()).containsExactly("0ms 2 200", "100ms 1 100", "700ms 1 100");
    }

    @Test
    void aBiflowHasTwoSeriesForwardFirst() {
        Rig rig = Rig.biflow(Volume::new).send(HUNDRED_OCTETS);
        rig.at(200_000).send(toClient(1, ACK, new byte[0]));
        assertThat(rig.row().lists()).containsExactly(List.of("0ms 1 100"), List.of("200ms 1 40"));
    }

    @Test
    void packetsOutOfTimeOrderFindTheirIntervals() {
        List<Integer> times = new ArrayList<>(IntStream.range(0, 600).boxed().toList());
        Collections.shuffle(times, new Random(1));
        Rig rig = new Rig(Volume.every(Duration.ofMillis(1)));
        times.forEach(time -> rig.at(time * 500L).send(HUNDRED_OCTETS));
        assertThat(rig.items())
                .isEqualTo(IntStream.range(0, 300).mapToObj(i -> i + "ms 2 200").toList());
    }

    @Test
    void aFullSeriesGoesOnInTheNextRecordAndEachAddsUpToItsCounters() {
        Rig rig = new Rig(Volume.every(Duration.ofMillis(1)));
        for (int i = 0; i < 12_000; i++) {
            rig.at(i * 500L).send(HUNDRED_OCTETS);
        }
        assertThat(rig.rows()).map(row -> row.lists().get(0).size()).containsExactly(5461, 539);
        assertThat(rig.rows()).map(row -> row.number("packetDeltaCount")).containsExactly(10_922L, 1078L);
        assertThat(rig.items()).allMatch(item -> item.endsWith("ms 2 200"));
    }

    @Test
    void anIntervalIsWholeMillisecondsUpToAnHour() {
        for (Duration wrong : List.of(Duration.ZERO, Duration.ofNanos(1_500_000), Duration.ofDays(400_000))) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> Volume.every(wrong))
                    .withMessageContaining("from 1ms to 1h");
        }
    }
}
