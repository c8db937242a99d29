package io.weir.metering.source;

import static org.assertj.core.api.Assertions.assertThatCode;

import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class CapturesFuzzTest {
    @Test
    void damagedCapturesFailCleanly() throws IOException {
        List<byte[]> seeds = CapturesFuzzTarget.seeds();
        SplittableRandom random = new SplittableRandom(1);
        for (int i = 0; i < 2000; i++) {
            byte[] input = seeds.get(i % seeds.size()).clone();
            for (int changes = 1 + random.nextInt(4); changes > 0; changes--) {
                input[random.nextInt(input.length)] =
                        (byte) (random.nextBoolean() ? random.nextInt() : random.nextInt(-1, 2));
            }
            assertThatCode(() -> CapturesFuzzTarget.fuzzerTestOneInput(input))
                    .as(HexFormat.of().formatHex(input))
                    .doesNotThrowAnyException();
        }
    }
}
