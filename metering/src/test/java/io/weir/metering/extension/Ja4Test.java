package io.weir.metering.extension;

import static io.weir.metering.extension.Wire.hex;
import static io.weir.metering.extension.Wire.join;
import static io.weir.metering.extension.Wire.text;
import static io.weir.metering.extension.Wire.vector;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class Ja4Test {
    private static final String PUBLISHED = "t13d1516h2_8daaf6152771_e5627efa2ab1";

    private static byte[] hello(String ciphers, byte[]... rest) {
        byte[] body = join(hex("0303"), new byte[33], vector(2, hex(ciphers)), hex("01 00"), join(rest));
        return Wire.tlsRecord(join(hex("01"), vector(3, body)));
    }

    private static byte[] alpn(byte[] name) {
        return join(hex("0010"), vector(2, vector(2, vector(1, name))));
    }

    /** The example of the specification, with GREASE wherever it may stand, and extensions in the seed's order. */
    private static byte[] example(long seed, String serverName) {
        List<byte[]> extensions = new ArrayList<>();
        for (String type : "1a1a 0005 000a 000b 0012 0015 0017 001b 0023 002d 0033 4469 ff01 dada".split(" ", -1)) {
            extensions.add(hex(type + "0000"));
        }
        extensions.add(join(hex("0000"), vector(2, vector(2, hex("00"), vector(2, text(serverName))))));
        extensions.add(alpn(text("h2")));
        extensions.add(hex("002b 0007 06 7a7a 0304 0303"));
        extensions.add(hex("000d 0014 0012 2a2a 0403 0804 0401 0503 0805 0501 0806 0601"));
        Collections.shuffle(extensions, new Random(seed));
        return hello(
                "8a8a 1301 1302 1303 c02b c02f c02c c030 cca9 cca8 c013 c014 009c 009d 002f 0035",
                vector(2, extensions.toArray(new byte[0][])));
    }

    private static String itemOf(byte[] hello, int maxMessage) {
        Rig rig = new Rig(Rig.meterWith("app"), maxMessage).send(Wire.toServer(0, Wire.ACK, hello));
        return String.join("|", rig.items());
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void theExampleGivesThePublishedValueInAnyOrder(long seed) {
        assertThat(itemOf(example(seed, "a.example"), 65535)).isEqualTo("772 a.example [h2] " + PUBLISHED);
    }

    @Test
    void itIsNotCutWhenOtherTextIs() {
        assertThat(itemOf(example(1, "n".repeat(900)), 484))
                .hasSizeLessThan(400)
                .endsWith("n [h2] " + PUBLISHED);
    }

    /** The hashes are those of sha256sum for "002f,0035" and "000a". */
    @Test
    void whatAHelloLacksIsZero() {
        assertThat(itemOf(hello("0035 002f"), 65535)).endsWith(" t12i020000_f54dd463d39b_000000000000");
        assertThat(itemOf(hello("", vector(2, hex("000a 0000"))), 65535))
                .endsWith(" t12i000100_000000000000_a8f3e973773c");
    }

    @ParameterizedTest
    @CsvSource({"ab, ab", "20, 20", "abcd, ad", "30ab, 3b", "3031abcd, 3d", "30abcd31, 01", "68, hh"})
    void aProtocolNameThatIsNotAlphanumericIsGivenInHex(String name, String expected) {
        assertThat(itemOf(hello("002f", vector(2, alpn(hex(name)))), 65535)).contains(" t12i0101" + expected + "_");
    }

    @Test
    void aHelloThatIsCutShortOrOverrunsItselfHasNone() {
        byte[] whole = Wire.tlsRecord(Wire.clientHello("a.example"));

        assertThat(itemOf(Arrays.copyOf(whole, whole.length - 1), 65535)).isEqualTo("772 a.example [h2, http/1.1]");
        assertThat(itemOf(hello("002f", vector(2, hex("000a 0005 00"))), 65535)).isEqualTo("771  []");
    }
}
