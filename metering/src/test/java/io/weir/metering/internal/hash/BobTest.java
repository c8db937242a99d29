package io.weir.metering.internal.hash;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BobTest {
    /** The answers are those of the C code in RFC 5475 appendix A.2, with 32-bit words. */
    @ParameterizedTest
    @CsvSource({
        "'', bd49d10d, d8d9c8ff",
        "616263, 251e4793, 93633a6a",
        "000102030405060708090a, f189c885, ce77e31a",
        "000102030405060708090a0b, 99bdd9ef, fb1684bb",
        "e7e8e9eaebecedeeeff0f1f2f3f4f5f6f7f8f9fafbfcfdfeff, 204e673e, 4f99d070",
        "12344000c0000201c63364020401005001020304, 1a473a0b, f15b427d"
    })
    void givesTheKnownAnswers(String input, String fromZero, String fromOther) {
        byte[] octets = HexFormat.of().parseHex(input);
        Slice slice = new Slice().wrap(octets, 0, octets.length);

        assertThat(new Bob().start(0).finish(slice)).isEqualTo(HexFormat.fromHexDigits(fromZero));
        assertThat(new Bob().start(0x9a3f9a3f).finish(slice)).isEqualTo(HexFormat.fromHexDigits(fromOther));
    }
}
