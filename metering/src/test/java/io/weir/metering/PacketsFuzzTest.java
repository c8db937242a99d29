package io.weir.metering;

import static org.assertj.core.api.Assertions.assertThatCode;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class PacketsFuzzTest {
    @Test
    void noDamagedFrameMakesTheParserThrow() {
        SplittableRandom random = new SplittableRandom(791);
        for (LinksTest.Link link : LinksTest.ALL) {
            byte[] whole = Frames.octets("0000" + link.hex() + link.hex());
            for (int i = 0; i < 2000; i++) {
                byte[] input = Arrays.copyOf(whole, 2 + random.nextInt(whole.length));
                for (int changes = random.nextInt(5); changes > 0; changes--) {
                    input[random.nextInt(input.length)] = (byte) random.nextInt();
                }
                input[0] = (byte) link.type();

                assertThatCode(() -> PacketsFuzzTarget.fuzzerTestOneInput(input))
                        .as(() -> HexFormat.of().formatHex(input))
                        .doesNotThrowAnyException();
            }
        }
    }
}
