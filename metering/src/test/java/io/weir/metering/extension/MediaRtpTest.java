package io.weir.metering.extension;

import static io.weir.testing.StreamCapture.rtp;
import static org.assertj.core.api.Assertions.assertThat;

import io.weir.api.Iana;
import io.weir.metering.Selector;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** An item is: SSRC, type, packets, lost, duplicates, reordered, restarts, longest gap; and jitter, its mean and maximum. */
class MediaRtpTest {
    private static final byte[] VOICE = new byte[160];

    private Rig rig = new Rig(Rig.meterWith("media"));

    static byte[] datagram(byte[] payload) {
        return Wire.ipv4(1, 2, 17, Wire.udp(40_000, 5004, payload));
    }

    /** Sends packets of a call, each at the time of its number. */
    private void call(int... numbers) {
        for (int number : numbers) {
            rig.at(number * 20_000L).send(datagram(rtp(8, number, number * 160, 7, VOICE)));
        }
    }

    private long[] sums() {
        long[] sums = new long[5];
        for (String item : rig.items()) {
            Arrays.setAll(sums, i -> sums[i] + Long.parseLong(item.split(" ", -1)[2 + i]));
        }
        return sums;
    }

    @Test
    void aCleanCallHasNoLossAndNoJitter() {
        call(0, 1, 2, 3);
        assertThat(rig.items()).containsExactly("7 8 4 0 0 0 0 20000 0 0 0");
    }

    @Test
    void jitterMovesASixteenthTowardsEachDifference() {
        call(0, 1);
        rig.at(56_000).send(datagram(rtp(8, 2, 320, 7, VOICE)));
        rig.at(76_000).send(datagram(rtp(8, 3, 480, 7, VOICE)));
        // 0, then 16000 / 16, then 15/16 of that.
        assertThat(rig.items()).containsExactly("7 8 4 0 0 0 0 36000 938 646 1000");
    }

    @Test
    void keyPressesCountAsPacketsAndLeaveJitterAndCodecAlone() {
        call(0, 1);
        rig.at(45_000).send(datagram(rtp(101, 2, 160, 7, new byte[4])));
        call(3);
        assertThat(rig.items()).containsExactly("7 8 4 0 0 0 0 25000 0 0 0");
    }

    @Test
    void aDynamicTypeHasAJitterOnlyIfItsRateIsStated() {
        Rig told = new Rig(Rig.meterWith("media", Map.of("media-clock", "96=90000")));
        for (int i = 0; i < 3; i++) {
            byte[] packet = datagram(rtp(96, i, i * 3600, 7, VOICE));
            rig.at(i * 40_000L).send(packet);
            told.at(i * 40_000L).send(packet);
        }
        assertThat(rig.items()).containsExactly("7 96 3 0 0 0 0 40000");
        assertThat(told.items()).containsExactly("7 96 3 0 0 0 0 40000 0 0 0");
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6})
    void plantedFaultsAreCountedAcrossWrapsAndRecords(long seed) {
        Random random = new Random(seed);
        rig = new Rig(Rig.meterWith("media").activeTimeout(Duration.ofSeconds(1 + seed)));
        TreeMap<Long, Integer> arrivals = new TreeMap<>();
        int lost = 0;
        int duplicates = 0;
        int late = 0;
        for (int i = 0; i < 4000; i++) {
            int fault = i < 2 || i > 3800 || i % 2 == 1 ? -1 : random.nextInt(20);
            long time = i * 20_000L;
            long later = time + (1 + random.nextInt(120)) * 20_000L + 1 + i;
            lost += fault == 0 ? 1 : 0;
            late += fault == 1 ? 1 : 0;
            duplicates += fault == 2 ? 1 : 0;
            if (fault != 0) {
                arrivals.put(fault == 1 ? later : time, i);
            }
            if (fault == 2) {
                arrivals.put(later, i);
            }
        }
        arrivals.forEach((time, i) -> rig.at(time).send(datagram(rtp(8, 64_000 + i, (i - 900) * 160, 7, VOICE))));

        assertThat(rig.rows()).hasSizeGreaterThan(10);
        assertThat(sums()).containsExactly(arrivals.size(), lost - duplicates, duplicates, late, 0);
    }

    @ParameterizedTest
    @CsvSource({
        "1 0 2 3, 0, 0, 1",
        "2 1 0 3 4, 0, 0, 2",
        "1 0 2 4, 1, 0, 1",
        "1 0 0 2 3, -1, 1, 1",
        "5 6 7 0 8, 0, 0, 1",
        "5 6 0 7 0, -1, 1, 1"
    })
    void aPacketThatTheFirstOvertookMakesUpForNoLoss(String order, long lost, long duplicates, long reordered) {
        int[] numbers =
                Arrays.stream(order.split(" ", -1)).mapToInt(Integer::parseInt).toArray();
        call(numbers);
        assertThat(sums()).containsExactly(numbers.length, lost, duplicates, reordered, 0);
    }

    @Test
    void aStreamThatBeginsWithARecordsLastPacketLosesNothing() {
        rig = new Rig(Rig.meterWith("media").activeTimeout(Duration.ofSeconds(1)));
        rig.send(datagram(new byte[20]));
        call(49, 51, 52);
        assertThat(rig.rows()).hasSize(2);
        assertThat(sums()).containsExactly(3, 1, 0, 0, 0);
    }

    @Test
    void faultsOfARecordThatEndedBeforeTheStreamWasFoundAreCounted() {
        rig = new Rig(Rig.meterWith("media").activeTimeout(Duration.ofSeconds(1)));
        rig.send(datagram(new byte[20]));
        call(46, 45, 46, 52, 53);
        assertThat(rig.rows()).hasSize(2);
        assertThat(sums()).containsExactly(5, 4, 1, 1, 0);
    }

    @ParameterizedTest
    @ValueSource(ints = {5000, 40_000})
    void aLongOutageIsLoss(int missing) {
        for (int i : new int[] {0, 1, 2, 3 + missing, 4 + missing}) {
            rig.at(i * 100L).send(datagram(rtp(33, i, i * 9, 7, VOICE)));
        }
        assertThat(sums()).containsExactly(5, missing, 0, 0, 0);
    }

    @ParameterizedTest
    @ValueSource(ints = {200, 2000, 30_000})
    void oneStrayNumberIsNoLoss(int stray) {
        call(0, 1, 2);
        rig.send(datagram(rtp(8, stray, 400, 7, VOICE)));
        call(3, 5);
        assertThat(sums()).containsExactly(6, 1, 0, 0, 0);
    }

    @Test
    void aStrayBeforeTheStreamIsFoundIsNoLoss() {
        call(0);
        rig.send(datagram(rtp(8, 2000, 80, 7, VOICE)));
        call(1, 2);
        assertThat(sums()).containsExactly(4, 0, 0, 0, 0);
    }

    @ParameterizedTest
    @CsvSource({"160, 1, 111", "4, 1, 8", "160, 2, 8"})
    void aDynamicTypeBecomesTheCodecUnlessItIsKeyPressesOrComesInBetween(int octets, int every, int codec) {
        call(0, 1);
        for (int i = 2; i < 60; i++) {
            boolean dynamic = i % every == 0;
            rig.send(datagram(rtp(dynamic ? 111 : 8, i, i * 160, 7, dynamic ? new byte[octets] : VOICE)));
        }
        assertThat(rig.items()).singleElement().asString().startsWith("7 " + codec + " 60 0 ");
    }

    @Test
    void aSenderThatStartsAnewIsNeitherLossNorJitter() {
        call(0, 1, 2);
        for (int i = 3; i < 7; i++) {
            rig.at(i * 20_000L).send(datagram(rtp(8, 30_000 + i, 987_654_321 + i * 160, 7, VOICE)));
        }
        assertThat(rig.items()).containsExactly("7 8 7 0 0 0 1 20000 0 0 0");
    }

    @Test
    void bothDirectionsOfABiflowHaveTheSameLists() {
        rig = new Rig(Rig.meterWith("media").biflow(true));
        call(0, 1);
        for (int i = 0; i < 2; i++) {
            rig.send(Wire.ipv4(2, 1, 17, Wire.udp(5004, 40_000, rtp(96, i, i, 9, VOICE))));
        }
        assertThat(rig.row().lists().stream().map(List::size)).containsExactly(1, 0, 0, 1);
    }

    @Test
    void streamsBeyondTheBoundAreCounted() {
        for (int i = 0; i < 3 * 70; i++) {
            rig.send(datagram(rtp(8, i / 70, i / 70 * 160, i % 70, VOICE)));
        }
        assertThat(rig.items()).hasSize(64);
        assertThat(rig.total("unlistedMediaPacketCount")).isEqualTo(3 * 6);
    }

    @Test
    void packetsThatASelectorLeavesOutAreNotCalledLost() {
        rig = new Rig(Rig.meterWith("media").select(Selector.count(2, 3)));
        call(0, 1, 2, 3, 4, 5, 6);
        assertThat(rig.items()).isEmpty();

        rig = new Rig(Rig.meterWith("media")
                .select(Selector.count(1, 1))
                .select(Selector.match(Iana.DESTINATION_TRANSPORT_PORT, 5004)));
        call(0, 1, 3);
        assertThat(sums()).containsExactly(3, 1, 0, 0, 0);
    }

    @Test
    void nothingIsFoundInDnsRpcQuicOrRandomPayloads() {
        Random random = new Random(1);
        for (int i = 0; i < 100_000; i++) {
            byte[] noise = new byte[i % 2 == 0 ? 188 : 12 + random.nextInt(400)];
            random.nextBytes(noise);
            byte[] answer = Wire.dnsQuery(
                    i % 2 == 0 ? 0x8008 : 0x4701, "n".repeat(60) + "." + "n".repeat(60) + "." + "n".repeat(48));
            System.arraycopy(Wire.number(6, (0x8180L + i / 2 % 6) << 32 | 0x1_0000 | i % 3), 0, answer, 2, 6);
            byte[] call = Wire.join(Wire.number(4, 0x8008_0000L + i), Wire.hex("00000000 00000002 000186a3"));
            byte[] quic = Wire.join(
                    Wire.number(1, 0x40 | (noise[0] & 0x1f)),
                    Wire.hex("0100 1000 0000 0000"),
                    Arrays.copyOf(noise, 179));
            List<byte[]> payloads = List.of(noise, answer, call, quic);
            for (int port = 0; port < payloads.size(); port++) {
                rig.at(i * 1000L).send(Wire.ipv4(1, 2, 17, Wire.udp(40_000, 1000 + port, payloads.get(port))));
            }
        }
        assertThat(rig.rows()).isNotEmpty().allMatch(row -> row.lists().isEmpty());
    }
}
