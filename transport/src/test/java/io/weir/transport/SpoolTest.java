package io.weir.transport;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.weir.api.MessageSink;
import io.weir.api.Spool;
import io.weir.testing.Await;
import io.weir.testing.Program;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SpoolTest {
    /** Made from the format's description, not by Weir: an acknowledged entry, and two of 20 and 300 records. */
    private static final byte[] VERSION_1 = HexFormat.of().parseHex("""
            5745495253504f4c 00000001 0000000000000048 0000000000000001 d9aad2f3
            f3e9d1c7 0000000000000020 0000000000000000 00000001 00000004 60590198 9f692072 73656e74
            f3e9d1c7 0000000000000048 0000000000000001 00000014 00000005 8a3ea150 b0c68e15 6669727374
            f3e9d1c7 0000000000000071 0000000000000015 0000012c 00000006 7afd9428 42c29b0c 7365636f6e64
            """.replaceAll("\\s", ""));

    @TempDir
    Path folder;

    @Test
    void formatVersion1IsReadForEver() throws IOException {
        store(VERSION_1);
        try (Spool spool = open(folder, "1G")) {
            assertThat(spool.records()).isEqualTo(320);
            assertThat(drain(spool)).containsExactly("first", "second");
            assertThat(spool.damagedRecords()).isZero();
        }
        assertThat(folder.toFile().list()).containsExactly("lock");
    }

    @Test
    void formatVersion1IsWhatIsWritten() throws IOException {
        try (Spool spool = open(folder, "1G")) {
            spool.append(US_ASCII.encode("sent"), 1);
            spool.append(US_ASCII.encode("first"), 20);
            spool.append(US_ASCII.encode("second"), 300);
            spool.read();
            spool.read();
            spool.acknowledge(1);
        }
        assertThat(folder.resolve("000000000001.spool")).hasBinaryContent(VERSION_1);
    }

    @Test
    void aLaterVersionIsRefusedAndLeftAlone() throws IOException {
        byte[] later = VERSION_1.clone();
        later[11] = 2;
        Path file = store(later);
        for (int attempt = 0; attempt < 2; attempt++) {
            assertThatIOException().isThrownBy(() -> open(folder, "1G")).withMessageContaining("format version 2");
        }
        assertThat(file).hasBinaryContent(later);
    }

    @Test
    void aWriteTornAtAnyOctetCostsOnlyItsOwnEntry() throws IOException {
        for (int length = 0; length < VERSION_1.length; length++) {
            store(Arrays.copyOf(VERSION_1, length));
            try (Spool spool = open(folder, "1G")) {
                spool.append(US_ASCII.encode("new"), 1);
                assertThat(drain(spool)).isEqualTo(length < 113 ? List.of("new") : List.of("first", "new"));
                assertThat(spool.records()).isZero();
            }
        }
    }

    @Test
    void damageAnywhereInAnEntrySkipsAndCountsThatEntryOnce() throws IOException {
        for (int at = 72; at < 113; at++) {
            byte[] damaged = VERSION_1.clone();
            damaged[at] ^= 0x10;
            store(damaged);
            try (Spool spool = open(folder, "1G")) {
                spool.read();
                spool.rewind();
                assertThat(drain(spool)).containsExactly("second");
                assertThat(spool.damagedRecords()).isEqualTo(20);
                assertThat(spool.records()).isZero();
            }
        }
    }

    @Test
    void aDamagedCursorDoublesRatherThanLoses() throws IOException {
        byte[] damaged = VERSION_1.clone();
        damaged[19] ^= 0x40;
        store(damaged);
        try (Spool spool = open(folder, "1G")) {
            assertThat(drain(spool)).containsExactly("sent", "first", "second");
        }
    }

    @Test
    void aFullSpoolKeepsTheOldestAndStaysWithinItsSize() throws IOException {
        try (Spool spool = open(folder, "64K")) {
            for (int round = 0; round < 3; round++) {
                List<String> taken = new ArrayList<>();
                while (spool.append(ByteBuffer.wrap(Messages.of(taken.size(), 1000)), 1)) {
                    taken.add(new String(Messages.of(taken.size(), 1000), US_ASCII));
                }
                assertThat(Arrays.stream(folder.toFile().listFiles())
                                .mapToLong(File::length)
                                .sum())
                        .isBetween(60L << 10, 64L << 10);
                assertThat(drain(spool)).isEqualTo(taken);
            }
        }
    }

    @Test
    void behavesAsAQueueThroughRewindsAndRestarts() throws IOException {
        Random random = new Random(6);
        Deque<String> read = new ArrayDeque<>();
        Deque<String> unread = new ArrayDeque<>();
        for (int run = 0; run < 20; run++) {
            try (Spool spool = open(folder, "8K")) {
                for (int step = 0; step < 300; step++) {
                    int choice = step == 0 ? 0 : random.nextInt(12);
                    if (choice == 0) {
                        spool.rewind();
                        while (!read.isEmpty()) {
                            unread.addFirst(read.removeLast());
                        }
                    } else if (choice < 5) {
                        byte[] entry = Messages.of(step, 1 + random.nextInt(700));
                        if (spool.append(ByteBuffer.wrap(entry), 3)) {
                            unread.add(new String(entry, US_ASCII));
                        }
                    } else if (choice < 10 && !unread.isEmpty()) {
                        assertThat(US_ASCII.decode(spool.read()).toString()).isEqualTo(unread.element());
                        read.add(unread.remove());
                    } else if (choice < 10) {
                        assertThat(spool.read()).isNull();
                    } else {
                        int count = random.nextInt(read.size() + 1);
                        spool.acknowledge(count);
                        for (int i = 0; i < count; i++) {
                            read.remove();
                        }
                    }
                    assertThat(spool.records()).isEqualTo(3L * (read.size() + unread.size()));
                    assertThat(spool.damagedRecords()).isZero();
                }
            }
        }
    }

    @Test
    void belongsToOneProcessAndSurvivesItsBeingKilled() throws IOException {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        long promised;
        try (Program writer =
                Program.start(java, "-cp", System.getProperty("java.class.path"), Writer.class.getName(), folder)) {
            Await.until("entries", () -> writer.out().length() > 500);
            assertThatIOException().isThrownBy(() -> open(folder, "1G")).withMessageContaining("another process");
            writer.process().destroyForcibly().onExit().join();
            promised = writer.out().length();
        }
        try (Spool spool = open(folder, "1G")) {
            assertThatIOException().isThrownBy(() -> open(folder, "1G")).withMessageContaining("another destination");
            List<String> entries = drain(spool);
            assertThat((long) entries.size()).isBetween(promised, promised + 1);
            for (int i = 0; i < entries.size(); i++) {
                assertThat(entries.get(i)).isEqualTo(new String(Messages.of(i, 1000), US_ASCII));
            }
        }
    }

    /** Prints a dot for each entry that the spool has taken. */
    static final class Writer {
        public static void main(String[] args) throws IOException {
            try (Spool spool = open(Path.of(args[0]), "20M")) {
                for (int i = 0; spool.append(ByteBuffer.wrap(Messages.of(i, 1000)), 1); i++) {
                    System.out.print('.');
                    System.out.flush();
                }
                System.in.read();
            }
        }
    }

    @Test
    void seededDamageNeverBreaksTheCounts() throws IOException {
        Random random = new Random(9);
        for (int i = 0; i < 1000; i++) {
            byte[] input = Arrays.copyOf(VERSION_1, VERSION_1.length + 20 - random.nextInt(60));
            for (int flips = random.nextInt(4); flips > 0; flips--) {
                input[random.nextInt(input.length)] = (byte) random.nextInt();
            }
            SpoolFuzzTarget.fuzzerTestOneInput(input);
        }
    }

    static Spool open(Path folder, String size) throws IOException {
        try (MessageSink sink = Transports.open("tcp://127.0.0.1?spool=" + folder + "&spool-size=" + size)) {
            return sink.openSpool().orElseThrow();
        }
    }

    private Path store(byte[] octets) throws IOException {
        return Files.write(folder.resolve("000000000001.spool"), octets);
    }

    private static List<String> drain(Spool spool) throws IOException {
        List<String> entries = new ArrayList<>();
        for (ByteBuffer entry = spool.read(); entry != null; entry = spool.read()) {
            entries.add(US_ASCII.decode(entry).toString());
            spool.acknowledge(1);
        }
        return entries;
    }
}
