package io.weir.benchmarks.encoder;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.api.RecordWriter;
import io.weir.encoder.IpfixExporter;
import io.weir.testing.Needs;
import io.weir.testing.Program;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SameWorkTest {
    private static final int RECORDS = 3000;

    @ParameterizedTest
    @CsvSource({"flat, 59", "lists, 361"})
    void weirAndLibfixbufWriteTheSameRecords(String kind, int recordLength, @TempDir Path folder) throws Exception {
        Needs.tool("cc");
        Needs.that(Program.run(Needs.tool("pkg-config"), "libfixbuf").status() == 0, "needs libfixbuf-dev");
        Path file = folder.resolve("fixbuf.ipfix");
        try (Fixbuf fixbuf = new Fixbuf()) {
            fixbuf.write(kind, RECORDS, file);
        }

        ByteArrayOutputStream weir = new ByteArrayOutputStream();
        try (IpfixExporter exporter = IpfixExporter.to(Channels.newChannel(weir)::write)) {
            RecordWriter out = exporter.newWriter();
            for (int n = 0; n < RECORDS; n++) {
                assertThat(kind.equals("flat") ? Records.flat(out, n) : Records.withLists(out, n))
                        .isTrue();
            }
        }

        assertThat(dataRecords(weir.toByteArray()))
                .hasSize(RECORDS * recordLength)
                .isEqualTo(dataRecords(Files.readAllBytes(file)));
    }

    private static byte[] dataRecords(byte[] messages) {
        ByteBuffer in = ByteBuffer.wrap(messages);
        ByteArrayOutputStream records = new ByteArrayOutputStream();
        for (int message = 0; message < messages.length; message += in.getChar(message + 2)) {
            for (int set = message + 16; set < message + in.getChar(message + 2); set += in.getChar(set + 2)) {
                if (in.getChar(set) >= 256) {
                    records.write(messages, set + 4, in.getChar(set + 2) - 4);
                }
            }
        }
        return records.toByteArray();
    }
}
