package io.weir.collector;

import static io.weir.collector.Wire.PORT_TEMPLATE;
import static io.weir.collector.Wire.bytes;
import static io.weir.collector.Wire.message;
import static io.weir.collector.Wire.set;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.weir.testing.Needs;
import io.weir.testing.Program;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class IpfixFilesTest {
    private static final String FIRST = message(0, PORT_TEMPLATE, set(256, "00000001"));
    private static final String SECOND = message(1, set(256, "00000002"));

    @TempDir
    Path folder;

    private final List<Long> ports = new ArrayList<>();
    private final IpfixReader reader = IpfixReader.to(record -> ports.add(record.unsigned(0)));

    @ParameterizedTest
    @ValueSource(strings = {"gzip", "bzip2"})
    void everyMemberOfACompressedFileIsReadEvenOctetByOctet(String program) throws IOException {
        Path a = Files.write(folder.resolve("a"), bytes(FIRST));
        Path b = Files.write(folder.resolve("b"), bytes(SECOND));
        Path packed = folder.resolve("packed");
        Program.run("sh", "-c", "\"$0\" -c \"$1\" \"$2\" > \"$3\"", Needs.tool(program), a, b, packed)
                .succeeded();

        reader.read(packed);
        reader.read(
                new ByteArrayInputStream(Files.readAllBytes(packed)) {
                    @Override
                    public synchronized int read(byte[] target, int offset, int length) {
                        return super.read(target, offset, Math.min(length, 1));
                    }

                    @Override
                    public synchronized int available() {
                        return 0;
                    }
                },
                "a pipe");

        assertThat(ports).containsExactly(1L, 2L, 1L, 2L);
    }

    @ParameterizedTest
    @CsvSource({
        "00, is cut off in the message at offset 36",
        "000a 0018 0000, is cut off in the message at offset 36",
        "000a 000f, holds no message at offset 36: its length",
        "ffff ffff, holds no message at offset 36: its version"
    })
    void allBeforeABrokenHeaderIsReadAndTheErrorNamesFileAndOffset(String tail, String error) throws IOException {
        Path file = Files.write(folder.resolve("cut.ipfix"), bytes(FIRST, tail));

        assertThatIOException().isThrownBy(() -> reader.read(file)).withMessageStartingWith(file + " " + error);
        assertThat(ports).containsExactly(1L);
    }

    @ParameterizedTest
    @CsvSource({
        "d4c3b2a1 0200, a pcap capture",
        "0a0d0d0a 1c00, a pcapng capture",
        "0ca5 0100, an nfdump flow file",
        "504b0304, a zip archive",
        "7b2240, JSON",
        "68c3a96c6c6f0a, text",
        "01, of an unknown kind"
    })
    void aFileOfTheWrongKindSaysWhatItIs(String head, String kind) throws IOException {
        Path file = Files.write(folder.resolve("file"), bytes(head));

        assertThatIOException().isThrownBy(() -> reader.read(file)).withMessageStartingWith(file + " is " + kind);
    }

    @Test
    void aMissingFileAndAFolderAreNamed() {
        Path missing = folder.resolve("missing");

        assertThatIOException()
                .isThrownBy(() -> reader.read(missing))
                .withMessage("cannot read %s: no such file or folder", missing);
        assertThatIOException().isThrownBy(() -> reader.read(folder)).withMessageStartingWith("cannot read " + folder);
    }

    @Test
    void anEmptyFileHoldsNoRecords() throws IOException {
        reader.read(Files.createFile(folder.resolve("empty")));

        assertThat(reader.counters().messages()).isZero();
    }

    @Test
    void messagesOfTheGreatestLengthAreRead() throws IOException {
        String template = message(0, set(2, "0100 0001 0004 0001"));
        String data = set(256, "11".repeat(65_535 - 20));

        reader.read(bytes(template, message(0, data), message(65_515, data), message(131_030, data)));

        assertThat(ports).hasSize(3 * 65_515).containsOnly(17L);
    }
}
