package io.weir.metering.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An ERF file has no mark, so its first records must give it away. */
class ErfFilesTest {
    private static final String TIME = "00000080 00f15365";
    private static final String PADDING = "0000000000000000 30 00 0018 0000 0000 0000000000000000";

    private static String record(int type, int counter) {
        String frame = Packets.udp(53, 0);
        int length = Packets.octets(frame).length;
        return TIME + "%02x 05 %04x %04x %04x 0000".formatted(type, 18 + length, counter, length) + frame;
    }

    @ParameterizedTest
    @CsvSource({"2, 0", "2, 300", "11, 0x4101", "16, 0xffff", "20, 0x9c3a"})
    void theFirstRecordMayHoldAnyColourOrLossCount(int type, int counter) throws IOException {
        String record = record(type, counter);
        for (String between : new String[] {"", PADDING}) {
            assertThat(new CaptureBuilder(true).put(record + between + record).read().frames)
                    .extracting(Seen::timeNanos)
                    .containsExactly(1_700_000_000_500_000_000L, 1_700_000_000_500_000_000L);
        }
    }

    @Test
    void textThatRepeatsItselfIsNoCapture() {
        byte[] text = "\n".repeat(10_000).getBytes(StandardCharsets.US_ASCII);

        assertThatIOException()
                .isThrownBy(() -> CaptureBuilder.source(text).check())
                .withMessageContaining("is text");
    }
}
