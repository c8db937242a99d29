package io.weir.metering.extension;

import static io.weir.metering.extension.Wire.ACK;
import static io.weir.metering.extension.Wire.SYN;
import static io.weir.metering.extension.Wire.toClient;
import static io.weir.metering.extension.Wire.toServer;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SequenceTest {
    @Test
    void bothDirectionsShareOneListAndEachHasItsOwnFigures() {
        Rig rig = new Rig(Rig.meterWith("sequence").biflow(true));
        rig.at(0).send(toServer(0, SYN, new byte[0]));
        rig.at(500).send(toClient(0, SYN | ACK, new byte[0]));
        rig.at(1000).send(toServer(1, ACK, new byte[0]));
        rig.at(4000).send(toServer(1, ACK, new byte[300]));

        assertThat(rig.items()).containsExactly("40 0us 1 2", "40 500us -1 18", "40 1000us 1 16", "340 4000us 1 16");
        assertThat(rig.row().fields())
                .containsEntry("meanIpTotalLength", "140.0")
                .containsEntry("ipTotalLengthDeviation", Float.toString((float) Math.sqrt(20_000)))
                .containsEntry("meanGapMicroseconds", "2000.0")
                .containsEntry("gapDeviationMicroseconds", "1000.0")
                .containsEntry("reverseMeanIpTotalLength", "40.0")
                .doesNotContainKey("reverseMeanGapMicroseconds");
    }

    @Test
    void thirtyPacketsOfAFlowAreListedHoweverManyRecordsItHas() {
        Rig rig = new Rig(Rig.meterWith("sequence").activeTimeout(Duration.ofSeconds(2)));
        for (int i = 0; i < 60; i++) {
            rig.at(i * 100_001L).send(toServer(i, ACK, new byte[1]));
        }

        assertThat(rig.rows())
                .map(row -> row.lists().stream().map(List::size).toList())
                .containsExactly(List.of(20), List.of(10), List.of());
        assertThat(rig.rows())
                .map(row -> row.fields().get("gapDeviationMicroseconds"))
                .containsOnly("0.0");
    }

    @Test
    void theNumberCanBeSet() {
        Rig rig = new Rig(Rig.meterWith("sequence", Map.of("sequence-packets", "1")));

        assertThat(rig.send(toServer(0, SYN, new byte[0]), toServer(1, ACK, new byte[0]))
                        .items())
                .hasSize(1);
    }
}
