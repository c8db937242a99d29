package io.weir.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.testing.Await;
import io.weir.testing.Needs;
import io.weir.testing.Program;
import io.weir.testing.Weir;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HexFormat;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Rotation, aggregation intervals and export times follow a step of the clock together. */
class ClockStepTest {
    /** 2023-11-15T12:00Z. */
    private static final int NOON = 1_700_049_600;

    private static final int HOUR = 3600;
    private static final byte[] FRAME = HexFormat.of()
            .parseHex("0200000000020200000000010800" + "4500001c0000000040110000c0000201c0000202" + "1388138c00080000");

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aReplayWhoseClockIsSetBackGoesOnRotating(boolean aggregated) throws IOException {
        Path capture = capture(1800, second -> NOON + second - (second < 300 ? 0 : HOUR));
        Path rules = Files.writeString(
                folder.resolve("rules.toml"),
                "[[rule]]\nname = 'all'\nkeep = ['protocolIdentifier']\naggregate = ['packetDeltaCount']\n");
        Path series = folder.resolve("series");

        Program.Result result = Weir.run(
                "replay",
                capture,
                aggregated ? List.of("--rules", rules) : List.of(),
                "--to",
                series + "/%H%M?rotate=5m");

        assertThat(result.succeeded().err()).containsOnlyOnce("warning");
        assertThat(series.toFile().list()).containsExactlyInAnyOrder("1200", "1105", "1110", "1115", "1120", "1125");
        List<Delivery> files =
                Collecting.wholeFiles(series).stream().map(Delivery::of).toList();
        assertThat(files).allSatisfy(file -> assertThat(file.packets()).isBetween(120L, 480L));
        assertThat(Delivery.sum(files.stream().map(Delivery::packets).toList())).isEqualTo(1800);
        assertThat(exportTime(series.resolve("1115"))).isBetween(NOON - 45 * 60, NOON - 40 * 60);
    }

    @Test
    void aStrayTimeEndsNoFlowAndStartsNoFile() throws IOException {
        Path capture = capture(20, second -> NOON + second + (second == 10 ? 10 * 365 * 24 * HOUR : 0));
        Path series = folder.resolve("series");

        Weir.run("replay", capture, "--to", series + "/%Y-%H%M?rotate=5m").succeeded();

        assertThat(series.toFile().list()).containsExactly("2023-1200");
        assertThat(Delivery.of(series.resolve("2023-1200")))
                .extracting(Delivery::flows, Delivery::packets)
                .containsExactly(1L, 20L);
    }

    @Test
    void aCollectorWhoseClockIsSetBackGoesOnRotating() throws IOException {
        Path export = folder.resolve("in.ipfix");
        Weir.run("synth", "--packets", 100, "--to", export).succeeded();
        Path offset = Files.writeString(folder.resolve("offset"), "+0");
        Path series = Files.createDirectory(folder.resolve("series"));
        List<String> ownClock = List.of(
                "env",
                "LD_PRELOAD=" + libfaketime(),
                "FAKETIME_TIMESTAMP_FILE=" + offset,
                "FAKETIME_NO_CACHE=1",
                "FAKETIME_DONT_FAKE_MONOTONIC=1",
                "FAKETIME_FORCE_MONOTONIC_FIX=0");
        try (Collecting collect = new Collecting(ownClock, "--to", series + "/%s?rotate=1s")) {
            collect.send(export);
            Await.until("a file", () -> packetsIn(series) == 100);
            Files.move(Files.writeString(folder.resolve("new"), "-" + HOUR), offset, StandardCopyOption.ATOMIC_MOVE);
            collect.program().awaitOutput("stepped back");

            for (int packets : new int[] {200, 300}) {
                collect.send(export);
                Await.until("another file", () -> packetsIn(series) == packets);
            }
            assertThat(collect.program().terminate().succeeded().err()).containsOnlyOnce("stepped back");
        }
        long halfAnHourAgo = System.currentTimeMillis() / 1000 - HOUR / 2;
        assertThat(Collecting.wholeFiles(series))
                .filteredOn(file -> Long.parseLong(file.getFileName().toString().split("_", 0)[0]) < halfAnHourAgo)
                .hasSizeGreaterThanOrEqualTo(2);
    }

    /** One flow with a packet a second, each stamped as the clock says. */
    private Path capture(int seconds, IntUnaryOperator clock) throws IOException {
        ByteBuffer pcap = ByteBuffer.allocate(24 + seconds * (16 + FRAME.length));
        pcap.putInt(0xa1b2c3d4).putInt(0x20004).putLong(0).putInt(65_535).putInt(1);
        for (int second = 0; second < seconds; second++) {
            pcap.putInt(clock.applyAsInt(second)).putInt(0);
            pcap.putInt(FRAME.length).putInt(FRAME.length).put(FRAME);
        }
        return Files.write(folder.resolve("in.pcap"), pcap.array());
    }

    private static int exportTime(Path file) throws IOException {
        return ByteBuffer.wrap(Files.readAllBytes(file)).getInt(4);
    }

    private static long packetsIn(Path series) throws IOException {
        return Collecting.wholeFiles(series).stream()
                .mapToLong(file -> Delivery.of(file).packets())
                .sum();
    }

    /** It gives one process a clock of its own. */
    private static String libfaketime() {
        String found = Program.run("sh", "-c", "ls /usr/lib/*/faketime/libfaketimeMT.so.1")
                .out()
                .strip();
        Needs.that(!found.isEmpty(), "needs libfaketime; ./verify installs it");
        return found;
    }
}
