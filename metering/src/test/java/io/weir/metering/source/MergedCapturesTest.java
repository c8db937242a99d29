package io.weir.metering.source;

import static io.weir.metering.source.CaptureBuilder.gzip;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.weir.metering.FrameHandler;
import io.weir.metering.PacketSource;
import io.weir.testing.Allocation;
import io.weir.testing.Needs;
import io.weir.testing.Program;
import java.io.IOException;
import java.lang.management.BufferPoolMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Several captures as one, in the order of time. */
class MergedCapturesTest {
    @TempDir
    private Path folder;

    /** Each frame holds its second, again and again. */
    private static byte[] capture(IntStream seconds) {
        CaptureBuilder file = new CaptureBuilder(false).pcap(0xa1b2c3d4, 1);
        seconds.forEach(second -> file.record(second, 0, frame(second)));
        return file.octets();
    }

    private static String frame(int second) {
        return "%08x".formatted(second).repeat(second == 777 ? 50_000 : 1 + second % 200);
    }

    private Path write(String name, byte[] octets) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        return Files.write(folder.resolve(name), octets);
    }

    private static List<Integer> seconds(Recorder recorder) {
        List<Integer> seconds = new ArrayList<>();
        for (Seen seen : recorder.frames) {
            seconds.add((int) (seen.timeNanos() / 1_000_000_000));
            assertThat(seen.hex()).isEqualTo(frame(seconds.get(seconds.size() - 1)));
        }
        return seconds;
    }

    private static List<Integer> seconds(Captures source) throws IOException {
        return seconds(new Recorder().drain(source));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2})
    void anEmptyFileOfARingIsReportedOnceTheOthersAreRead(int place) throws IOException {
        Path empty = write("ring2", new byte[0]);
        List<Path> files = new ArrayList<>(
                List.of(write("ring0", capture(IntStream.of(1, 2))), write("ring1", capture(IntStream.of(3)))));
        files.add(place, empty);
        Captures source = Captures.merged(files).check();
        Recorder recorder = new Recorder();

        assertThatIOException().isThrownBy(() -> recorder.drain(source)).withMessageStartingWith(empty + " is empty");
        assertThat(seconds(recorder)).containsExactly(1, 2, 3);
        assertThatIOException().isThrownBy(Captures.merged(List.of(empty, empty))::check);
    }

    @Test
    void manyOverlappingCapturesOfLongFramesTakeLittleMemoryOffTheHeap() throws IOException {
        List<Path> files = new ArrayList<>();
        for (int i = 0; i < 20; i++) {
            files.add(write("tap" + i, capture(IntStream.range(1000, 2000))));
        }
        BufferPoolMXBean direct = ManagementFactory.getPlatformMXBeans(BufferPoolMXBean.class).stream()
                .filter(pool -> pool.getName().equals("direct"))
                .findFirst()
                .orElseThrow();
        long before = direct.getMemoryUsed();

        try (Captures source = Captures.merged(files)) {
            while (source.poll(frame -> {}) != PacketSource.END) {
                assertThat(direct.getMemoryUsed() - before).isLessThan(3 << 20);
            }
        }
    }

    @Test
    void manyOverlappingCapturesLeaveMostOfASmallHeapToTheMeter() throws IOException {
        for (int i = 0; i < 40; i++) {
            write("tap" + i, capture(IntStream.range(0, 10)));
        }

        String out = Program.run(
                        Path.of(System.getProperty("java.home"), "bin", "java"),
                        "-Xmx16m",
                        "-XX:+UseSerialGC",
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        BesideATable.class.getName(),
                        folder)
                .succeeded()
                .out();

        assertThat(out).isEqualToIgnoringNewLines("400 frames beside 8 MB");
    }

    /** Merges a folder while half of the heap is taken. */
    static final class BesideATable {
        private BesideATable() {}

        public static void main(String[] args) throws IOException {
            byte[][] megabytes = new byte[8][1 << 20];
            int frames = 0;
            try (Captures source = Captures.merged(List.of(Path.of(args[0])))) {
                for (int count; (count = source.poll(frame -> {})) != PacketSource.END; ) {
                    frames += count;
                }
            }
            System.out.println(frames + " frames beside " + megabytes.length + " MB");
        }
    }

    @ParameterizedTest
    @CsvSource({"2, 3000, true", "200, 30, true", "3, 2000, false", "1500, 2, false"})
    void framesComeInTheOrderOfTimeWhetherFilesOverlapOrFollow(int count, int each, boolean overlap)
            throws IOException {
        List<Path> files = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            int file = i;
            byte[] octets = capture(IntStream.range(0, each).map(n -> overlap ? n * count + file : file * each + n));
            files.add(write("part" + i, i % 7 == 1 ? gzip(octets) : octets));
        }
        Collections.shuffle(files, new Random(1));
        Captures source = Captures.merged(files).check();

        assertThat(seconds(source))
                .isEqualTo(IntStream.range(0, count * each).boxed().toList());
        assertThat(source.octetsRead()).isEqualTo(source.octetsTotal());
    }

    @Test
    void aStrayTimeHoldsNothingBack() throws IOException {
        Path stray = write("stray", capture(IntStream.of(900_000_000, 1, 3, 900_000_000, 5)));

        assertThat(seconds(Captures.merged(List.of(write("sound", capture(IntStream.of(2, 4, 6))), stray))))
                .containsExactly(900_000_000, 1, 2, 3, 4, 900_000_000, 5, 6);
    }

    /** Somewhere among these places a batch ends. */
    @ParameterizedTest
    @ValueSource(ints = {0, 900_000_000})
    void aStrayTimeAnywhereLeavesAllOthersInOrder(int stray) throws IOException {
        Path sound = write("sound", capture(IntStream.range(0, 300).map(n -> 1001 + 4 * n)));
        List<Integer> expected =
                IntStream.range(0, 600).mapToObj(n -> 1001 + 2 * n).toList();
        for (int place = 250; place < 260; place++) {
            List<Integer> times = new ArrayList<>(
                    IntStream.range(0, 300).mapToObj(n -> 1003 + 4 * n).toList());
            times.add(place, stray);
            Path other = write("stray", capture(times.stream().mapToInt(time -> time)));

            List<Integer> seconds = seconds(Captures.merged(List.of(sound, other)));

            assertThat(seconds).containsOnlyOnce(stray);
            assertThat(seconds).filteredOn(time -> time != stray).isEqualTo(expected);
        }
    }

    @Test
    void aDamagedCaptureIsReportedOnceAllOthersAreRead() throws IOException {
        byte[] whole = capture(IntStream.of(1, 3, 5));
        Path cut = write("cut", Arrays.copyOf(whole, whole.length - 1));
        Path missing = folder.resolve("missing");
        Captures source = Captures.merged(List.of(write("sound", capture(IntStream.of(2, 4, 6))), cut, missing));
        Recorder recorder = new Recorder();

        assertThatIOException()
                .isThrownBy(() -> recorder.drain(source))
                .withMessageContainingAll(cut + " is cut off", missing + " does not exist");
        assertThat(seconds(recorder)).containsExactly(1, 2, 3, 4, 6);
    }

    @Test
    void aPipeIsMergedWithFiles() throws Exception {
        Path pipe = folder.resolve("pipe");
        Program.run(Needs.tool("mkfifo"), pipe).succeeded();
        FutureTask<Path> writer = new FutureTask<>(() -> Files.write(pipe, capture(IntStream.of(1, 3))));
        new Thread(writer).start();

        assertThat(seconds(Captures.merged(List.of(write("file", capture(IntStream.of(2, 4))), pipe))
                        .check()))
                .containsExactly(1, 2, 3, 4);
        writer.get();
    }

    @Test
    void aFolderStandsForItsCapturesAndNothingElse() throws IOException {
        write("ring10", capture(IntStream.of(1)));
        write("ring2", gzip(capture(IntStream.of(3))));
        write("sub/more", capture(IntStream.of(2)));
        write(".partial", capture(IntStream.of(9)));
        write("ring11", new byte[0]);
        Files.writeString(folder.resolve("README"), "Taken on\nMonday.\n".repeat(5000));

        assertThat(seconds(Captures.of(folder).check())).containsExactly(3, 1, 2);
        assertThat(seconds(Captures.merged(List.of(folder)).check())).containsExactly(1, 2, 3);
    }

    @Test
    void mergingAllocatesNothingPerFrame() throws IOException {
        byte[] octets = capture(IntStream.range(0, 30_000).map(i -> 200 * i));
        long[] frames = {0};
        FrameHandler counter = frame -> frames[0]++;
        try (Captures source = Captures.merged(List.of(write("a", octets), write("b", octets)))) {
            while (frames[0] < 10_000) {
                source.poll(counter);
            }
            long before = Allocation.ofThisThread();
            while (source.poll(counter) != PacketSource.END) {
                // The counter does the work.
            }
            assertThat(Allocation.ofThisThread() - before).isLessThan(50_000);
        }
        assertThat(frames[0]).isEqualTo(60_000);
    }
}
