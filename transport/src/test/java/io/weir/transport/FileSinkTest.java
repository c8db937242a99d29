package io.weir.transport;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.catchIOException;

import io.weir.api.MessageSink;
import io.weir.testing.Await;
import io.weir.testing.Needs;
import io.weir.testing.Program;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FileSinkTest {
    private static final long TIME = Instant.parse("2024-02-29T23:57:31Z").toEpochMilli();

    @TempDir
    Path folder;

    @Test
    void aFileIsReplacedOnlyWhenItsSessionBegins() throws IOException {
        Path file = Files.writeString(folder.resolve("f.ipfix"), "old and longer than the new".repeat(9));
        try (MessageSink sink = Transports.open(file.toString())) {
            assertThat(file).content().startsWith("old");
            sink.beginSession(0);
            byte[] sent = Messages.send(sink, 20, 30);
            sink.endSession();
            assertThat(file).hasBinaryContent(sent);
        }
    }

    @Test
    void aSecondSessionKeepsWhatTheFirstWrote() throws IOException {
        Path file = folder.resolve("f.ipfix");
        try (MessageSink sink = Transports.open(file.toString())) {
            writeSession(sink, 0);
            writeSession(sink, 0);
        }
        assertThat(file).hasSize(200);
    }

    @ParameterizedTest
    @CsvSource({"gzip, f.gz", "bzip2, f.bz2"})
    void aCompressedFileIsValidAfterEveryFlush(String tool, String name) throws IOException {
        Path file = folder.resolve(name);
        int[] moreThanABatch = new int[15];
        Arrays.fill(moreThanABatch, 65_535);
        try (MessageSink sink = Transports.open(file.toString())) {
            sink.beginSession(0);
            String first = new String(Messages.send(sink, 100, 200), US_ASCII);
            assertThat(sink.unconfirmed()).isEqualTo(2);
            sink.flush();
            assertThat(sink.unconfirmed()).isZero();
            assertThat(unpack(tool, file)).isEqualTo(first);

            String second = new String(Messages.send(sink, moreThanABatch), US_ASCII);
            sink.endSession();
            assertThat(unpack(tool, file)).isEqualTo(first + second);
            assertThat(Files.size(file)).isLessThan(second.length() * 3L / 4);
        }
    }

    @ParameterizedTest
    @CsvSource({"gzip, f.gz", "bzip2, f.bz2"})
    void aCompressedFileWithoutMessagesIsValid(String tool, String name) throws IOException {
        try (MessageSink sink = Transports.open(folder.resolve(name).toString())) {
            sink.beginSession(0);
            sink.endSession();
        }
        assertThat(unpack(tool, folder.resolve(name))).isEmpty();
    }

    @Test
    void aRotatingFileGetsItsNameOnlyWhenWhole() throws IOException {
        try (MessageSink sink = Transports.open(folder + "/f-%Y%m%d-%H%M%S.ipfix?rotate=5m")) {
            sink.beginSession(TIME);
            byte[] sent = Messages.send(sink, 100);
            sink.flush();
            assertThat(folder.toFile().list()).containsExactly(".f-20240229-235500.ipfix.part");
            assertThat(sink.sessionOver(TIME + 148_999)).isFalse();
            assertThat(sink.sessionOver(TIME + 149_000)).isTrue();
            sink.endSession();
            assertThat(folder.resolve("f-20240229-235500.ipfix")).hasBinaryContent(sent);
            writeSession(sink, TIME + 149_000);
        }
        assertThat(folder.toFile().list())
                .containsExactlyInAnyOrder("f-20240229-235500.ipfix", "f-20240301-000000.ipfix");
    }

    @Test
    void timeFieldsAreThoseOfStrftimeInUtcAndMayNameFolders() throws IOException {
        String pattern = "%Y/%j/%y_%m_%d_%H_%M_%S_%F_%T_%s_%%";
        try (MessageSink sink = Transports.open(folder + "/" + pattern + "?rotate=1s")) {
            writeSession(sink, TIME);
        }
        String expected = Program.run(Needs.tool("date"), "-u", "-d", "@" + TIME / 1000, "+" + pattern)
                .succeeded()
                .out();
        assertThat(folder.resolve(expected.strip())).hasSize(100);
    }

    @Test
    void rotationNeverReplacesAFileNorWhatAKilledRunLeft() throws IOException {
        Files.writeString(folder.resolve("v1.2-23.ipfix.gz"), "whole");
        Files.writeString(folder.resolve(".v1.2-23.ipfix.gz.part"), "left");
        try (MessageSink sink = Transports.open(folder + "/v1.2-%H.ipfix.gz?rotate=1h")) {
            writeSession(sink, TIME);
        }
        assertThat(folder.resolve("v1.2-23.ipfix.gz")).hasContent("whole");
        assertThat(folder.resolve(".v1.2-23.ipfix.gz.part")).hasContent("left");
        assertThat(unpack("gzip", folder.resolve("v1.2-23_1.ipfix.gz"))).hasSize(100);
    }

    @Test
    void anIntervalWithoutMessagesLeavesNoFile() throws IOException {
        try (MessageSink sink = Transports.open(folder + "/%s?rotate=1s")) {
            sink.beginSession(TIME);
            sink.endSession();
        }
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void aFullDiskIsAClearErrorThatWaitingDoesNotMend() throws IOException {
        Needs.that(Files.exists(Path.of("/dev/full")), "needs /dev/full");
        try (MessageSink sink = Transports.open("/dev/full")) {
            sink.beginSession(0);
            IOException failure = catchIOException(() -> Messages.send(sink, 100));
            assertThat(failure).hasMessageContainingAll("the disk is full", "free some space");
            assertThat(sink.retryable(failure)).isFalse();
        }
    }

    @Test
    void aMissingFolderIsNamedAsTheCause() throws IOException {
        try (MessageSink sink = Transports.open(folder + "/absent/f.ipfix")) {
            assertThatIOException().isThrownBy(() -> sink.beginSession(0)).withMessageContaining("folder does not");
        }
    }

    @Test
    void closingFreesAWriteThatIsStuckInAPipe() throws Exception {
        Path pipe = folder.resolve("pipe");
        Program.run(Needs.tool("mkfifo"), pipe).succeeded();
        MessageSink sink = Transports.open(pipe.toString());
        CompletableFuture<IOException> writer = CompletableFuture.supplyAsync(() -> catchIOException(() -> {
            sink.beginSession(0);
            Messages.flood(sink);
        }));
        try (InputStream reader = new FileInputStream(pipe.toFile())) {
            Await.until("a full pipe", () -> reader.available() > 0);
            sink.close();
            assertThat(writer.get(90, TimeUnit.SECONDS)).hasMessageContaining("cannot write");
        }
    }

    private static void writeSession(MessageSink sink, long clockMillis) throws IOException {
        sink.beginSession(clockMillis);
        Messages.send(sink, 100);
        sink.endSession();
    }

    private static String unpack(String tool, Path file) {
        return Program.run(Needs.tool(tool), "-dc", file).succeeded().out();
    }
}
