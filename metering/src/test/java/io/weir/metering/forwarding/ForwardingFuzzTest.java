package io.weir.metering.forwarding;

import static org.assertj.core.api.Assertions.assertThatCode;

import java.util.HexFormat;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class ForwardingFuzzTest {
    @Test
    void eachFrameIsAPacketOrACopy() {
        SplittableRandom random = new SplittableRandom(6313);
        for (int i = 0; i < 60; i++) {
            byte[] input = new byte[1 + 3 * 600];
            random.nextBytes(input);
            for (int at = 1; at < input.length; at += 3) {
                input[at] >>= i % 6; // Frames that lie closer together.
            }
            assertThatCode(() -> ForwardingFuzzTarget.fuzzerTestOneInput(input))
                    .as(() -> HexFormat.of().formatHex(input))
                    .doesNotThrowAnyException();
        }
    }
}
