package io.weir.metering.source;

import static io.weir.metering.source.CaptureBuilder.gzip;
import static io.weir.metering.source.CaptureBuilder.source;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.tuple;

import io.weir.metering.FrameHandler;
import io.weir.metering.PacketSource;
import io.weir.testing.Allocation;
import io.weir.testing.Await;
import io.weir.testing.Needs;
import io.weir.testing.Program;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files, pipes and streams, and what is said about those that cannot be read. */
class CapturesTest {
    @TempDir
    private Path folder;

    private static byte[] capture(boolean pcapng, int frames) {
        CaptureBuilder file = new CaptureBuilder(false);
        String frame = Packets.udp(53, 21);
        file = pcapng ? file.section().describe(1, 0) : file.pcap(0xa1b2c3d4, 1);
        for (int i = 0; i < frames; i++) {
            file = pcapng ? file.packet(0, i, frame, file.option(2, 1)) : file.record(0, i, frame);
        }
        return file.octets();
    }

    private Path write(String name, byte[] octets) throws IOException {
        return Files.write(folder.resolve(name), octets);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void gzipOfSeveralMembersTrickledOctetByOctetReadsLikeThePlainFile(boolean pcapng) throws IOException {
        byte[] plain = capture(pcapng, 300);
        byte[] members = new CaptureBuilder(false)
                .fields(gzip(Arrays.copyOf(plain, 1001)), gzip(Arrays.copyOfRange(plain, 1001, plain.length)));
        List<Seen> expected = new Recorder().drain(source(plain)).frames;

        assertThat(expected).hasSize(300);
        for (byte[] octets : List.of(plain, members)) {
            InputStream trickle = new ByteArrayInputStream(octets) {
                @Override
                public synchronized int read(byte[] target, int offset, int length) {
                    return super.read(target, offset, 1);
                }
            };
            assertThat(new Recorder().drain(Captures.of(trickle, "trickle")).frames)
                    .isEqualTo(expected);
        }
    }

    @Test
    void cutOffGzipGivesWhatCanBeUnpacked() throws IOException {
        byte[] packed = gzip(capture(false, 5000));
        Recorder recorder = new Recorder();

        assertThatIOException()
                .isThrownBy(() -> recorder.drain(source(Arrays.copyOf(packed, packed.length - 8))))
                .withMessageStartingWith("sample, once unpacked, is cut off at offset 395024");
        assertThat(recorder.frames).hasSize(5000);
    }

    @ParameterizedTest
    @CsvSource({"28b52ffd 00, zstd, zstd-jni", "fd377a585a00, xz, org.tukaani:xz", "425a6839, bzip2, commons-compress"})
    void aCompressionWhoseLibraryIsMissingNamesIt(String hex, String program, String library) throws IOException {
        Path packed = write("packed", Packets.octets(hex));

        assertThatIOException()
                .isThrownBy(Captures.of(packed)::check)
                .withMessageContainingAll(packed.toString(), library, program + " -dc FILE");
    }

    @Test
    void aBadCaptureDoesNotKeepTheOthersFromBeingRead() throws IOException {
        Path cut = write("cut.pcap", Arrays.copyOf(capture(false, 3), 200));
        Path missing = folder.resolve("missing.pcap");
        Path empty = Files.createDirectory(folder.resolve("empty"));
        Captures source = Captures.of(cut, missing, empty, write("good.gz", gzip(capture(true, 10))));
        Recorder recorder = new Recorder();

        assertThatIOException()
                .isThrownBy(() -> recorder.drain(source))
                .withMessageContainingAll(
                        cut + " is cut off at offset 182",
                        missing + " does not exist",
                        empty + " is a directory that holds no capture");
        assertThat(recorder.frames).hasSize(12);
    }

    @Test
    void checkingLosesNoFrameAndProgressEndsAtTheTotal() throws IOException {
        Path first = write("first", capture(false, 5000));
        Path second = write("second", gzip(capture(true, 7)));
        Captures source = Captures.of(first, second).check();

        assertThat(new Recorder().drain(source).frames).hasSize(5007);
        assertThat(source.octetsRead())
                .isEqualTo(source.octetsTotal())
                .isEqualTo(Files.size(first) + Files.size(second));
    }

    @ParameterizedTest
    @CsvSource({
        "'', empty, failed",
        "000a0010 00000000, an IPFIX file, weir dump",
        "504b0304, a zip archive, unpack",
        "736e6f6f70000000, a snoop capture, editcap",
        "68656c6c6f0a, text, tcpdump -w",
        "01020304 05, of an unknown kind (it starts with 01020304), tcpdump -w",
    })
    void aFileOfTheWrongKindSaysWhatItIs(String hex, String kind, String remedy) throws IOException {
        Path wrong = write("wrong", Packets.octets(hex));

        assertThatIOException()
                .isThrownBy(Captures.of(write("good", capture(false, 1)), wrong)::check)
                .withMessageStartingWith(wrong + " is " + kind + ", not a pcap")
                .withMessageContaining(remedy);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void stoppingEndsTheWaitForANamedPipe(boolean hasWriter) throws Exception {
        Path pipe = folder.resolve("pipe");
        Program.run(Needs.tool("mkfifo"), pipe).succeeded();
        Captures source = Captures.of(pipe);
        FutureTask<Recorder> reading = new FutureTask<>(() -> new Recorder().drain(source));
        Thread reader = new Thread(reading);
        reader.start();

        try (OutputStream writer = hasWriter ? Files.newOutputStream(pipe) : OutputStream.nullOutputStream()) {
            writer.write(capture(false, 3), 0, 200);
            Await.until(
                    "the reader to wait",
                    () -> hasWriter
                            ? source.octetsRead() == 200
                            : Arrays.toString(reader.getStackTrace()).contains("open0"));
            source.stop();

            assertThat(reading.get(60, TimeUnit.SECONDS).frames).hasSize(hasWriter ? 2 : 0);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void readingAllocatesNothingPerFrame(boolean pcapng) throws IOException {
        long[] frames = {0};
        FrameHandler counter = frame -> frames[0]++;
        try (Captures source = Captures.of(write("big", capture(pcapng, 60_000)))) {
            while (frames[0] < 10_000) {
                source.poll(counter);
            }
            long before = Allocation.ofThisThread();
            while (source.poll(counter) != PacketSource.END) {
                // The counter does the work.
            }
            assertThat(Allocation.ofThisThread() - before)
                    .as("octets for 50,000 frames")
                    .isLessThan(50_000);
        }
        assertThat(frames[0]).isEqualTo(60_000);
    }

    @Test
    void capturesJoinedWithCatAreReadWhateverTheirFormats() throws IOException {
        CaptureBuilder file = new CaptureBuilder(false);
        file.pcap(0xa1b2c3d4, 1).record(1, 5, "01").pcap(0xa1b2c3d4, 1);
        file.order(true).pcap(0xa1b23c4d, 101).record(2, 5, "02");
        file.section().describe(113, 0).packet(0, 3, "03");
        file.order(false).pcap(0xa1b2c3d4, 9).record(0xa1b2c3d4, 0, "04");

        assertThat(file.read().frames)
                .extracting(Seen::hex, Seen::linkType, Seen::timeNanos)
                .containsExactly(
                        tuple("01", 1, 1_000_005_000L),
                        tuple("02", 101, 2_000_000_005L),
                        tuple("03", 113, 3000L),
                        tuple("04", 9, 0xa1b2c3d4L * 1_000_000_000));
    }

    @Test
    void erfRecordsGiveTheirTimePortAndLengthsPlainOrCompressed() throws IOException {
        String packet = "00000080 05000000 02 05 0018 0000 0004 0000 01020304";
        String padding = "00000000 00000000 30 04 0010 0000 0000";
        String cut = "00000040 06000000 02 04 0014 0000 0040 0000 0102";
        byte[] file = Packets.octets(packet + "ffff" + padding + cut);

        for (byte[] octets : List.of(file, gzip(file))) {
            assertThat(new Recorder().drain(source(octets)).frames)
                    .extracting(Seen::timeNanos, Seen::interfaceIndex, Seen::capturedLength, Seen::wireLength)
                    .containsExactly(tuple(5_500_000_000L, 2, 22, 22), tuple(6_250_000_000L, 1, 20, 82));
        }
    }
}
