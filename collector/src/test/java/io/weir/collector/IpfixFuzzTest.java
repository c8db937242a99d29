package io.weir.collector;

import static io.weir.collector.Wire.list;
import static io.weir.collector.Wire.message;
import static io.weir.collector.Wire.set;
import static io.weir.collector.Wire.string;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.util.HexFormat;
import java.util.Random;
import org.junit.jupiter.api.Test;

class IpfixFuzzTest {
    /** A type record, common properties, a rich template, and all three lists inside one another. */
    private static final String SEED = message(
            0,
            set(3, "012c 0004 0002 012f 0002 015a 0004 0153 0001 0155 ffff", "012d 0002 0001 0089 0001 0123 ffff"),
            set(4, "0190 0002 0001 0005", "0144 0008 0146 0004", "0052 ffff", "02 6574"),
            set(
                    2,
                    "0100 0005 0008 0004 0089 0001 8001 0002 00000009 0124 ffff 0125 ffff",
                    "0101 0002 0089 0001 0123 ffff"),
            set(300, "0001 00000009 02", string("size")),
            set(3, "012e 0003 0001 0091 0002 00ad 0001 0052 ffff") + set(302, "0100 01 0161"),
            set(301, "01", list("03 000e 0002 0001 0004")),
            set(
                    256,
                    "c0000201 01 0102",
                    list("03 0190 d1b78c8080000000 00000007"),
                    list("04", set(257, "05", list("03 0124 ffff", list("03 0101 01", list("ff 0052 ffff 0161")))))));

    @Test
    void theSeedIsSound() {
        assertThat(Wire.read(SEED).problems()).isEmpty();
        assertThat(Wire.read(SEED).records()).hasSize(4);
    }

    @Test
    void mutatedMessagesAreSurvived() {
        Random random = new Random(7);
        for (int round = 0; round < 2000; round++) {
            byte[] input = Wire.bytes(SEED, round % 2 == 0 ? "" : "00");
            for (int n = random.nextInt(3); n >= 0; n--) {
                int at = random.nextInt(input.length);
                input[at] = (byte) (random.nextBoolean() ? random.nextInt(256) : input[at] + random.nextInt(5) - 2);
            }
            assertThatCode(() -> IpfixFuzzTarget.fuzzerTestOneInput(input))
                    .as(() -> HexFormat.of().formatHex(input))
                    .doesNotThrowAnyException();
        }
    }
}
