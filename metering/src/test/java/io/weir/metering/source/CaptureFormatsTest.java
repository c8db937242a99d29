package io.weir.metering.source;

import static io.weir.metering.Direction.EGRESS;
import static io.weir.metering.Direction.INGRESS;
import static io.weir.metering.Direction.UNKNOWN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The rules of pcap and pcapng, in both byte orders. */
@ParameterizedClass(name = "big-endian: {0}")
@ValueSource(booleans = {false, true})
class CaptureFormatsTest {
    private static final int MICRO = 0xa1b2c3d4;
    private static final int NANO = 0xa1b23c4d;
    private static final int MODIFIED = 0xa1b2cd34;

    private final boolean bigEndian;
    private final CaptureBuilder file;

    CaptureFormatsTest(boolean bigEndian) {
        this.bigEndian = bigEndian;
        file = new CaptureBuilder(bigEndian);
    }

    @ParameterizedTest
    @CsvSource({"a1b2c3d4, 7000005000", "a1b23c4d, 7000000005"})
    void pcapTakesItsResolutionFromTheMagic(String magic, long nanos) throws IOException {
        file.pcap(Integer.parseUnsignedInt(magic, 16), 113).put(7, 5, 3, 1500, "010203");

        assertThat(file.read().frames)
                .extracting(Seen::hex, Seen::wireLength, Seen::linkType, Seen::timeNanos, Seen::interfaceIndex)
                .containsExactly(tuple("010203", 1500, 113, nanos, 0));
    }

    /** The reader changes its memory on the way: for long frames, and again for one that does not fit. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void longFramesComeWholeFromEachCapture(boolean pcapng, @TempDir Path folder) throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        List<String> frames = new ArrayList<>();
        CaptureBuilder capture = pcapng ? file.section().describe(1, 0) : file.pcap(NANO, 1);
        for (int i = 0; i < 1500; i++) {
            byte[] frame = new byte[i == 1200 ? 600_000 : random.nextInt(60, 1515)];
            random.nextBytes(frame);
            String hex = HexFormat.of().formatHex(frame);
            frames.add(hex);
            capture = pcapng ? capture.packet(0, i, hex) : capture.record(0, i * 1000, hex);
        }
        Path path = Files.write(folder.resolve("long"), capture.octets());

        List<Seen> seen = new Recorder().drain(Captures.of(path, path)).frames;

        assertThat(seen).hasSize(2 * frames.size());
        for (int i = 0; i < seen.size(); i++) {
            assertThat(seen.get(i).hex()).isEqualTo(frames.get(i % frames.size()));
            assertThat(seen.get(i).timeNanos()).isEqualTo(i % frames.size() * 1000L);
        }
    }

    @Test
    void pcapTimesGoOnPast2038() throws IOException {
        file.pcap(MICRO, 1).record(0xf000_0000, 0, "01");

        assertThat(file.read().frames.get(0).timeNanos()).isEqualTo(4_026_531_840_000_000_000L);
    }

    @Test
    void aFractionBeyondItsSecondNeitherAbortsNorMovesTheClockFar() throws IOException {
        file.pcap(MICRO, 1).record(7, 1_000_000, "01").record(7, -1, "02").record(8, 1, "03");

        assertThat(file.read().frames)
                .extracting(Seen::timeNanos)
                .containsExactly(8_000_000_000L, 8_000_000_000L, 8_000_001_000L);
    }

    @Test
    void theLinkTypeIsToldApartFromTheChecksumBits() throws IOException {
        assertThat(file.pcap(NANO, 0x2400_0001)
                        .record(1, 0, "01")
                        .read()
                        .frames
                        .get(0)
                        .linkType())
                .isEqualTo(1);
    }

    /** The lengths of the record header in the patched libpcaps of Red Hat 6.1, Nokia, ss990915 and SuSE 6.3. */
    @ParameterizedTest
    @CsvSource({"a1b2cd34, 24", "a1b2cd34, 28", "a1b2c3d4, 24", "a1b2c3d4, 20"})
    void patchedFormatsHaveLongerRecordHeaders(String magic, int header) throws IOException {
        file.pcap(Integer.parseUnsignedInt(magic, 16), 1);
        String frame = Packets.udp(53, 20);
        for (int i = 0; i < 5; i++) {
            file.put(950_000_000 + i, 123_456, 62, 62, 2, new byte[header - 20], frame);
        }

        assertThat(file.read().frames).extracting(Seen::hex).hasSize(5).containsOnly(frame);
    }

    @Test
    void damageIsNotTakenForAPatchedFormat() {
        file.pcap(MICRO, 1).record(1, 0, "0102").put(1, 0, -1, -1, new byte[200]);

        assertThatIOException().isThrownBy(file::read).withMessageStartingWith("sample is damaged at offset 42");
    }

    @ParameterizedTest
    @ValueSource(ints = {0x1c0001ab, 0x1c0001ac})
    void ixiaHasALongerFileHeader(int magic) throws IOException {
        file.pcap(magic, 1).put(18).record(7, 5, "0102");

        assertThat(file.read().frames)
                .extracting(Seen::hex, Seen::timeNanos)
                .containsExactly(tuple("0102", 7_000_005_000L));
    }

    @Test
    void aLoneModifiedRecordHasTheUsualLongHeader() throws IOException {
        file.pcap(MODIFIED, 1).put(1, 0, 2, 2, 0L, "0102");

        assertThat(file.read().frames).extracting(Seen::hex).containsExactly("0102");
    }

    @ParameterizedTest
    @CsvSource({"2, 2", "2, 3", "543, 0"})
    void oldVersionsMayHaveTheirLengthsSwapped(short major, short minor) throws IOException {
        file.put(MICRO, major, minor, 0L, 2, 1).put(1, 0, 1500, 2, "0102");

        assertThat(file.read().frames).extracting(Seen::hex, Seen::wireLength).containsExactly(tuple("0102", 1500));
    }

    @Test
    void framesMayBeEmptyOrLongerThanTheSnapLengthAndTheWindow() throws IOException {
        String huge = "ab".repeat(700_000);
        file.pcap(MICRO, 1).record(1, 0, "").record(1, 0, huge).put(1, 0, 2, 0, "0102");

        assertThat(file.read().frames)
                .extracting(Seen::capturedLength, Seen::wireLength)
                .containsExactly(tuple(0, 0), tuple(700_000, 700_000), tuple(2, 2));
    }

    @ParameterizedTest
    @CsvSource({
        "00, 5, 5000000000",
        "03, 1500, 1500000000",
        "06, 1700000000123456, 1700000000123456000",
        "09, 1700000000123456789, 1700000000123456789",
        "0c, 1500000000999, 1500000000",
        "12, 18000000000000000000, 18000000000",
        "80, 5, 5000000000",
        "8a, 1536, 1500000000",
        "a0, 7301444405347483648, 1700000000500000000",
        "be, 6917529027641081856, 1500000000",
    })
    void pcapngHasDecimalAndBinaryResolutions(String resolution, String ticks, long nanos) throws IOException {
        file.section().describe(1, 0, file.option(9, resolution)).packet(0, Long.parseUnsignedLong(ticks), "01");

        assertThat(file.read().frames.get(0).timeNanos()).isEqualTo(nanos);
    }

    @Test
    void anInterfaceMayShiftItsTimesEitherWay() throws IOException {
        file.section().describe(1, 0, file.option(14, 100L)).describe(1, 0, file.option(14, -3L));
        file.packet(0, 5_000_001, "01").packet(1, 5_000_001, "01");

        assertThat(file.read().frames).extracting(Seen::timeNanos).containsExactly(105_000_001_000L, 2_000_001_000L);
    }

    @Test
    void aTimestampThatIsNoTimeKeepsThatOfTheFrameBefore() throws IOException {
        file.section().describe(1, 0).packet(0, 1, "01").packet(0, -1, "02").packet(0, 2, "03");

        assertThat(file.read().frames).extracting(Seen::timeNanos).containsExactly(1000L, 1000L, 2000L);
    }

    @Test
    void interfacesHaveNumbersNamesLinkTypesAndDirections() throws IOException {
        file.section()
                .describe(1, 0, file.text(1, "a comment"), file.text(2, "eth0"))
                .describe(101, 0, file.text(3, "tünnel\0"))
                .describe(113, 0)
                .describe(276, 0, file.text(2, "any"));
        file.packet(1, 0, "01", file.text(1, "odd"), file.option(2, 1))
                .packet(0, 0, "0102", file.option(2, 0x0102))
                .packet(2, 0, "010203");

        Recorder read = file.read();

        assertThat(read.names).containsExactly(entry(1, "eth0"), entry(2, "tünnel"), entry(3, ""));
        assertThat(read.frames)
                .extracting(Seen::hex, Seen::interfaceIndex, Seen::linkType, Seen::direction)
                .containsExactly(
                        tuple("01", 2, 101, INGRESS), tuple("0102", 1, 1, EGRESS), tuple("010203", 3, 113, UNKNOWN));
    }

    @Test
    void eachSectionHasItsOwnByteOrderAndInterfaces() throws IOException {
        file.section().describe(1, 0).packet(0, 1, "01");
        file.order(!bigEndian).section().describe(101, 0, file.option(9, "09")).packet(0, 2, "02");

        assertThat(file.read().frames)
                .extracting(Seen::linkType, Seen::timeNanos, Seen::interfaceIndex)
                .containsExactly(tuple(1, 1000L, 1), tuple(101, 2L, 1));
    }

    @Test
    void obsoleteAndSimpleBlocksArePacketsToo() throws IOException {
        file.section().describe(1, 3).describe(101, 0);
        file.block(2, (short) 1, (short) 99, 0, 7, 2, 60, "0102")
                .block(3, 1, "0a")
                .block(3, 1500, "0a0b0c");

        assertThat(file.read().frames)
                .extracting(Seen::hex, Seen::wireLength, Seen::interfaceIndex, Seen::timeNanos)
                .containsExactly(
                        tuple("0102", 60, 2, 7000L), tuple("0a", 1, 1, 7000L), tuple("0a0b0c", 1500, 1, 7000L));
    }

    @Test
    void otherBlocksOfAnySizeAreSteppedOver() throws IOException {
        file.section()
                .block(4, 0)
                .describe(1, 0)
                .block(0x0bad, new byte[17 << 20])
                .block(10, "aabb")
                .block(5);

        assertThat(file.packet(0, 1, "01").read().frames).extracting(Seen::hex).containsExactly("01");
    }

    @Test
    void aBadPacketInASoundBlockCostsOnlyItself() {
        file.section().describe(1, 0).packet(0, 1, "01").packet(5, 1, "02").packet(0, 1, "03");
        Recorder recorder = new Recorder();

        assertThatIOException()
                .isThrownBy(() -> recorder.drain(CaptureBuilder.source(file.octets())))
                .withMessageStartingWith("sample is damaged at offset 84");
        assertThat(recorder.frames).extracting(Seen::hex).containsExactly("01", "03");
    }

    @Test
    void zerosThatACrashLeftAreDamageAndNoFrames() {
        file.pcap(MICRO, 1).record(1, 0, "01").put(new byte[4096]);
        Recorder recorder = new Recorder();

        assertThatIOException()
                .isThrownBy(() -> recorder.drain(CaptureBuilder.source(file.octets())))
                .withMessageStartingWith("sample is damaged at offset 41: there are zeros");
        assertThat(recorder.frames).extracting(Seen::hex).containsExactly("01");
    }

    @Test
    void oneEmptyFrameWithoutATimeIsAFrame() throws IOException {
        file.pcap(MICRO, 1).record(0, 0, "").record(0, 0, "01").record(0, 0, "");

        assertThat(file.read().frames).extracting(Seen::hex).containsExactly("", "01", "");
    }

    @Test
    void anAbsurdLengthIsDamageAndReservesNoMemory() {
        file.pcap(MICRO, 1).record(1, 0, "01").put(1, 0, -16, -16, "01");

        assertThatIOException()
                .isThrownBy(file::read)
                .withMessageStartingWith("sample is damaged at offset 41: a frame claims 4294967280 octets");
    }

    @Test
    void pcapCutAnywhereGivesItsWholeFramesAndTheOffset() throws IOException {
        file.pcap(MICRO, 1).record(1, 0, "0102").record(2, 0, "010203");

        cutEverywhere(Map.of(0, 0, 24, 0, 42, 1, 61, 2));
    }

    @Test
    void pcapngCutAnywhereGivesItsWholeFramesAndTheOffset() throws IOException {
        file.section().describe(1, 0).packet(0, 1, "0102").block(5, 0, 0L).packet(0, 2, "0102030405");

        cutEverywhere(Map.of(0, 0, 28, 0, 48, 0, 84, 1, 108, 1, 148, 2));
    }

    private void cutEverywhere(Map<Integer, Integer> framesBeforeOffset) throws IOException {
        byte[] whole = file.octets();
        for (int length = 4; length <= whole.length; length++) {
            Map.Entry<Integer, Integer> last = new TreeMap<>(framesBeforeOffset).floorEntry(length);
            Captures source = CaptureBuilder.source(Arrays.copyOf(whole, length));
            Recorder recorder = new Recorder();
            if (last.getKey() == length) {
                recorder.drain(source);
            } else {
                assertThatIOException()
                        .isThrownBy(() -> recorder.drain(source))
                        .withMessageStartingWith("sample is cut off at offset " + last.getKey() + ":");
            }
            assertThat(recorder.frames).hasSize(last.getValue());
        }
    }
}
