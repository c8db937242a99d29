package io.weir.metering.source;

import static org.assertj.core.api.Assertions.assertThatCode;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class CapturesFuzzTest {
    @Test
    void damagedCapturesFailCleanly() throws IOException {
        List<byte[]> seeds = new ArrayList<>();
        for (boolean bigEndian : new boolean[] {false, true}) {
            CaptureBuilder old = new CaptureBuilder(bigEndian).pcap(0xa1b2c3d4, 1);
            seeds.add(old.record(1, 2, "0102").record(3, 4, Packets.udp(53, 0)).octets());
            CaptureBuilder next = new CaptureBuilder(bigEndian).section();
            next.describe(1, 64, next.text(2, "eth0"), next.option(9, "8a"), next.option(14, 5L));
            next.packet(0, 1, "0102", next.option(2, 1)).block(3, 2, "0102").block(2, 0, 0L, 1, 1, "01");
            seeds.add(next.section().describe(101, 0).packet(0, 2, "03").octets());
            seeds.add(CaptureBuilder.gzip(next.octets()));
            seeds.add(old.put(next.octets())
                    .pcap(0xa1b23c4d, 101)
                    .record(5, 6, "03")
                    .octets());
        }
        seeds.add(
                Packets.octets("00000080 05000000 82 05 0020 0000 0004 1100000000000000 0000 01020304 ffff".repeat(3)));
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
