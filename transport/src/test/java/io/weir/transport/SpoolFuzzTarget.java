package io.weir.transport;

import io.weir.api.Spool;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32C;

/** Any octets as a spool's file: it is refused for its version, or it drains and its counts add up. */
public final class SpoolFuzzTarget {
    private static final Path FOLDER = temporaryFolder();

    private SpoolFuzzTarget() {}

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        check(input);
        check(withSoundHeaders(input));
    }

    private static void check(byte[] octets) throws IOException {
        Path file = Files.write(FOLDER.resolve("000000000001.spool"), octets);
        try (Spool spool = SpoolTest.open(FOLDER, "1G")) {
            long held = spool.records() + spool.damagedRecords();
            List<ByteBuffer> first = readAll(spool);
            spool.rewind();
            require(readAll(spool).equals(first), "a second reading differs");
            require(spool.records() >= 0 && spool.damagedRecords() >= 0, "a count is negative");
            require(spool.records() + spool.damagedRecords() == held, "records vanished");
            spool.acknowledge(first.size());
            require(spool.records() == 0, "records are left");
            require(!Files.exists(file), "the file is left");
        } catch (IOException e) {
            require(e.getMessage().contains("has format version"), e.getMessage());
            Files.delete(file);
        }
    }

    /** A fuzzer cannot guess checksums and offsets, and would never get past them. */
    private static byte[] withSoundHeaders(byte[] input) {
        ByteBuffer file = ByteBuffer.wrap(input.clone());
        for (int at = 32; at + 36 <= input.length; at++) {
            if (file.getInt(at) == 0xf3e9_d1c7) {
                file.putLong(at + 4, at).putInt(at + 32, checksum(file, at, 32));
            }
        }
        return input.length < 32
                ? input
                : file.putInt(28, checksum(file, 12, 16)).array();
    }

    private static int checksum(ByteBuffer file, int offset, int length) {
        CRC32C crc = new CRC32C();
        crc.update(file.slice(offset, length));
        return (int) crc.getValue();
    }

    private static List<ByteBuffer> readAll(Spool spool) throws IOException {
        List<ByteBuffer> entries = new ArrayList<>();
        for (ByteBuffer entry = spool.read(); entry != null; entry = spool.read()) {
            entries.add(ByteBuffer.allocate(entry.remaining()).put(entry).flip());
        }
        return entries;
    }

    private static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new AssertionError(otherwise);
        }
    }

    private static Path temporaryFolder() {
        try {
            Path folder = Files.createTempDirectory("weir-spool");
            folder.toFile().deleteOnExit();
            folder.resolve("lock").toFile().deleteOnExit();
            return folder;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
