package io.weir.metering.extension;

import static io.weir.metering.extension.MediaRtpTest.datagram;
import static io.weir.testing.StreamCapture.rtp;
import static org.assertj.core.api.Assertions.assertThat;

import io.weir.testing.Multiplex;
import java.time.Duration;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An item is a PID, its packets and its continuity errors. */
class MediaTransportTest {
    private static final long MICROS_PER_DATAGRAM = 2500;

    private final Multiplex multiplex = new Multiplex(MICROS_PER_DATAGRAM * 1000);
    private Rig rig = new Rig(Rig.meterWith("media"));

    /** Packets that start with these octets behind the sync octet. */
    private static byte[] packets(String... starts) {
        return Wire.join(Stream.of(starts)
                .map(start -> Arrays.copyOf(Wire.hex("47" + start), 188))
                .toArray(byte[][]::new));
    }

    private void play(int datagrams, boolean inRtp, Set<Integer> lost) {
        for (int i = 0; i < datagrams; i++) {
            byte[] payload = multiplex.next();
            if (!lost.contains(i)) {
                rig.at(i * MICROS_PER_DATAGRAM).send(datagram(inRtp ? rtp(33, i, i * 225, 7, payload) : payload));
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "the next, 010015, 0",
        "one lost, 010016 010017, 1",
        "two swapped, 010016 010015 010017, 3",
        "sent twice, 010014 010015, 0",
        "sent three times, 010014 010014 010015, 1",
        "no payload and the same counter, 010024b7 010024b7 010024b7 010015, 0",
        "no payload and the next counter, 010025b7 010016, 1",
        "an announced discontinuity, 0100390180 01001a, 0",
        "an empty adaptation field announces nothing, 0100390080, 1"
    })
    void continuityFollowsTheStandard(String what, String headers, int errors) {
        String[] more = headers.split(" ", -1);
        rig.send(datagram(packets("010010", "010011", "010012", "010013", "010014")), datagram(packets(more)));
        assertThat(rig.items()).as(what).containsExactly("256 " + (5 + more.length) + " " + errors);
    }

    @Test
    void aStreamOnTimeHasTheDelayFactorOfOneDatagram() {
        play(1200, false, Set.of());
        assertThat(rig.items()).containsExactly("256 6600 0", "257 900 0", "258 300 0", "8191 600 0");
        assertThat(rig.row().fields())
                .containsEntry("mdiMediaLossRate", "0")
                .containsEntry("mdiDelayFactorMicroseconds", "2500")
                .containsEntry("mdiMediaBitsPerSecond", "4211200");
    }

    @Test
    void aStallAddsItsLengthToTheDelayFactor() {
        for (int i = 0; i < 1200; i++) {
            rig.at((i >= 600 && i < 612 ? 612 : i) * MICROS_PER_DATAGRAM).send(datagram(multiplex.next()));
        }
        assertThat(rig.row().number("mdiDelayFactorMicroseconds")).isEqualTo(30_000 + 2500);
    }

    @Test
    void aStreamOfVariableRateHasNoDelayFactor() {
        long micros = 0;
        for (int i = 0; i < 2000; i++, micros += MICROS_PER_DATAGRAM + i) {
            multiplex.idle(i * 1000L);
            rig.at(micros).send(datagram(multiplex.next()));
        }
        assertThat(rig.row().fields()).containsKey("mdiMediaLossRate").doesNotContainKey("mdiDelayFactorMicroseconds");
    }

    @Test
    void theLossRateIsThatOfTheWorstSecondWithoutNullPackets() {
        // Datagram 502 has two null packets.
        play(1200, false, Set.of(100, 502, 600));
        assertThat(rig.row().number("mdiMediaLossRate")).isEqualTo(5 + 7);
        assertThat(rig.items()).containsExactly("256 6582 3", "257 900 0", "258 299 1", "8191 598 0");
    }

    @Test
    void inRtpALossOfMoreThanSixteenPacketsIsSeen() {
        play(1200, true, Set.of(600, 601, 602, 603));
        assertThat(rig.row().number("mdiMediaLossRate")).isEqualTo(26);
        assertThat(rig.row().number("mdiMediaBitsPerSecond")).isEqualTo(4_211_200);
        assertThat(rig.row().lists().get(0)).singleElement().asString().startsWith("7 33 1196 4 ");
    }

    @Test
    void anErrorBetweenTwoRecordsIsCountedOnce() {
        rig = new Rig(Rig.meterWith("media").activeTimeout(Duration.ofSeconds(1)));
        play(800, false, Set.of(400));
        assertThat(rig.items()).filteredOn(item -> item.startsWith("256")).containsExactly("256 2200 0", "256 2193 1");
    }

    @Test
    void twoRtpSourcesInOneFlowKeepTheirOwnCounters() {
        Multiplex other = new Multiplex(1_000_000);
        other.next();
        for (int i = 0; i < 8; i++) {
            rig.send(datagram(rtp(33, i, i, 7, multiplex.next())), datagram(rtp(33, i, i, 8, other.next())));
        }
        assertThat(rig.row().lists().get(1)).containsExactly("256 88 0", "257 12 0", "258 4 0", "8191 8 0");
    }

    @Test
    void itIsFoundBehindContributorsAndAnExtensionAndBeforePadding() {
        for (int i = 0; i < 4; i++) {
            byte[] packet = rtp(
                    96,
                    i,
                    i,
                    7,
                    Wire.join(Wire.hex("00000009 bede0001 00000000"), multiplex.next(), Wire.hex("000003")));
            packet[0] = (byte) 0xb1;
            rig.send(datagram(packet));
        }
        assertThat(rig.row().lists().get(1)).startsWith("256 22 0");
    }

    @Test
    void aRecordWithACutDatagramHasItsRtpFiguresAndNoPids() {
        for (int i = 0; i < 8; i++) {
            byte[] packet = datagram(rtp(33, i, i * 225, 7, multiplex.next()));
            rig.at(i * MICROS_PER_DATAGRAM).sendCut(packet, i == 4 ? 96 : packet.length);
        }
        assertThat(rig.items()).containsExactly("7 33 8 0 0 0 0 2500 0 0 0");
        assertThat(rig.row().fields()).doesNotContainKey("mdiMediaLossRate");
    }

    @Test
    void pidsBeyondTheBoundAreCounted() {
        for (int i = 0; i < 2 * 600; i++) {
            rig.send(datagram(packets("%04x1%x".formatted(i % 600, i / 600))));
        }
        assertThat(rig.items()).hasSize(512);
        assertThat(rig.total("unlistedMediaPacketCount")).isEqualTo(2 * 88);
    }
}
