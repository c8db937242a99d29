package io.weir.metering.source;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.metering.Warned;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Captures that say that their writer lost packets. */
class StatedLossesTest {
    private static final int STATISTICS = 5;
    private static final int EPB_FLAGS = 2;
    private static final int EPB_DROPCOUNT = 4;
    private static final int ISB_IFRECV = 4;
    private static final int ISB_IFDROP = 5;
    private static final int ISB_OSDROP = 7;

    private static List<String> warnings(Captures source) throws IOException {
        try (Warned warned = new Warned()) {
            new Recorder().drain(source);
            return warned.messages;
        }
    }

    private static CaptureBuilder dropping(long packets) {
        CaptureBuilder file = new CaptureBuilder(false).section().describe(1, 0).packet(0, 1, "01");
        return file.block(STATISTICS, 0, 0L, file.option(ISB_IFRECV, 900L), file.option(ISB_IFDROP, packets));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void eachLossCountsOnceHoweverOftenItIsStated(boolean bigEndian) throws IOException {
        CaptureBuilder file =
                new CaptureBuilder(bigEndian).section().describe(1, 0).describe(1, 0);
        file.packet(0, 1, "01", file.option(EPB_DROPCOUNT, 3L))
                .packet(1, 2, "02", file.option(EPB_DROPCOUNT, 100L))
                .packet(1, 3, "03", file.option(EPB_FLAGS, 1), file.option(EPB_DROPCOUNT, 200L))
                .block(STATISTICS, 0, 0L, file.option(ISB_IFDROP, 3L))
                .block(STATISTICS, 0, 0L, file.option(ISB_IFDROP, 5L), file.option(ISB_OSDROP, 20L))
                .pcap(0xa1b2c3d4, 1)
                .put(dropping(1000).octets());

        assertThat(warnings(CaptureBuilder.source(file.octets())))
                .containsExactly("sample says that 1325 packets were dropped while it was captured;"
                        + " flows may lack those packets");
    }

    @ParameterizedTest
    @ValueSource(longs = {0, -1})
    void noneOrUnknownIsNoLoss(long stated) throws IOException {
        assertThat(warnings(CaptureBuilder.source(dropping(stated).octets()))).isEmpty();
    }

    @Test
    void manyCapturesGiveOneLine(@TempDir Path folder) throws IOException {
        for (int i = 0; i < 4; i++) {
            Files.write(folder.resolve("part" + i), dropping(i).octets());
        }

        assertThat(warnings(Captures.merged(List.of(folder)).check()))
                .singleElement()
                .asString()
                .contains("part3 says that 3 packets", "the most of 3 captures");
    }

    @Test
    void erfHasALossCounterUnlessItHasAColour() throws IOException {
        String plain = "00000080 05000000 02 04 0014 0007 0002 0000 0102";
        String coloured = "00000080 05000000 0b 04 0014 0100 0002 0000 0102";

        assertThat(warnings(CaptureBuilder.source(Packets.octets(plain + coloured + plain))))
                .singleElement()
                .asString()
                .contains("says that 14 packets");
    }
}
