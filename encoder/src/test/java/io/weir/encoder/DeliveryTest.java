package io.weir.encoder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.weir.api.Destination;
import io.weir.api.ExportCounters;
import io.weir.api.Iana;
import io.weir.api.MessageSink;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.testing.Await;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Waiting, retrying, dropping and counting, with sinks that fail at an exact point. */
@Timeout(120)
class DeliveryTest {
    private static final Template SMALL = Templates.of(Iana.FLOW_ID);

    /** 1,000 octets a record, so that a queue fills quickly. */
    private static final Template LARGE =
            Templates.of(Iana.FLOW_ID, Iana.PACKET_DELTA_COUNT, Iana.PADDING_OCTETS.withLength(984));

    private final Logs logs = new Logs();

    /** Blocks in each send until it is opened, or closed. */
    private static final class Stalled extends MemorySink {
        final CountDownLatch gate = new CountDownLatch(1);
        private volatile boolean closed;

        Stalled(Destination destination) {
            super(destination);
        }

        Stalled() {
            this(Destination.custom("stalled"));
        }

        @Override
        public void send(ByteBuffer message) throws IOException {
            try {
                gate.await();
            } catch (InterruptedException e) {
                throw new IOException(e);
            }
            if (closed) {
                throw new IOException("closed");
            }
            super.send(message);
        }

        @Override
        public void close() {
            closed = true;
            gate.countDown();
        }
    }

    /** Refuses connections until it is up. */
    private static final class Absent extends MemorySink {
        final AtomicInteger attempts = new AtomicInteger();
        volatile boolean up;

        Absent(String settings) {
            super(settings);
        }

        @Override
        public void beginSession(long clockMillis) throws IOException {
            attempts.incrementAndGet();
            if (!up) {
                throw new IOException("connection refused");
            }
            super.beginSession(clockMillis);
        }
    }

    @AfterEach
    void stopCollectingLogs() {
        logs.close();
    }

    private static void writeSmall(IpfixExporter exporter, int count) {
        RecordWriter out = exporter.newWriter();
        for (int i = 0; i < count; i++) {
            out.begin(SMALL).unsigned(i).commit();
        }
    }

    private static void writeLarge(IpfixExporter exporter, int count) {
        RecordWriter out = exporter.newWriter();
        for (int i = 0; i < count; i++) {
            out.begin(LARGE).unsigned(i).unsigned(2).padding(984).commit();
        }
    }

    private static List<Long> upTo(int count) {
        return LongStream.range(0, count).boxed().toList();
    }

    private static ExportCounters.PerDestination first(IpfixExporter exporter) {
        return exporter.counters().destinations().get(0);
    }

    @Test
    void partFilledMessageLeavesWithoutAFlush() throws IOException {
        MemorySink sink = new MemorySink("");
        try (IpfixExporter exporter = IpfixExporter.to(sink)) {
            writeSmall(exporter, 1);
            Await.until("the timer", () -> first(exporter).sentRecords() == 1);
            assertThat(Message.allOf(sink.octets()).get(0).exportTime())
                    .isBetween(System.currentTimeMillis() / 1000 - 120, System.currentTimeMillis() / 1000);
        }
    }

    @Test
    void slowDestinationStallsAReplayWhichLosesNothing() throws Exception {
        Stalled sink = new Stalled();
        try (IpfixExporter exporter = IpfixExporter.to(sink)) {
            Thread writer = new Thread(() -> writeLarge(exporter, 10_000));
            writer.start();
            Await.until(
                    "a full queue",
                    () -> first(exporter).queuedRecords() > 2000 && writer.getState() == Thread.State.TIMED_WAITING);
            assertThat(exporter.counters().records()).isLessThan(3000);
            sink.gate.countDown();
            writer.join();
        }

        assertThat(Decoded.values(sink.octets(), Iana.FLOW_ID)).isEqualTo(upTo(10_000));
    }

    @Test
    void stalledDestinationOfALiveSourceDropsAndReportsWhileTheOtherGetsAll() throws IOException {
        Stalled stalled = new Stalled(Destination.parse("sctp://collector"));
        MemorySink other = new MemorySink("");
        IpfixExporter exporter = IpfixExporter.builder()
                .to(stalled, other)
                .closeTimeout(Duration.ofMinutes(1))
                .build();
        exporter.realTime();
        writeLarge(exporter, 40_000);
        stalled.gate.countDown();
        Await.until("room in the queue", () -> first(exporter).sentRecords() > 1000);
        exporter.close();

        ExportCounters.PerDestination counters = first(exporter);
        assertThat(counters.notSentRecords()).isPositive().isEqualTo(40_000 - counters.sentRecords());
        assertThat(Decoded.values(other.octets(), Iana.FLOW_ID)).isEqualTo(upTo(40_000));
        List<Message> messages = Message.allOf(stalled.octets());
        assertThat(Message.setsOf(stalled.octets()).stream().map(Message.Set::content))
                .anyMatch(report -> report.startsWith(
                        "00000001%016x%016x".formatted(counters.notSentRecords(), 2 * counters.notSentRecords())));
        // RFC 7011 section 10.2.2: over SCTP the dropped records leave a gap.
        assertThat(messages.get(messages.size() - 1).sequence()).isGreaterThan(39_900);
        assertThat(logs.lines).singleElement().asString().contains("sctp://collector", "queue is full");
    }

    @Test
    void lastFlushEndsAtItsLimitAndCountsTheRest() {
        IpfixExporter exporter = IpfixExporter.builder()
                .to(new Stalled())
                .closeTimeout(Duration.ofMillis(50))
                .build();
        writeSmall(exporter, 5);

        assertThatThrownBy(exporter::close).hasMessage("stalled: it did not take the last records in time");
        assertThat(first(exporter)).isEqualTo(new ExportCounters.PerDestination("stalled", false, 0, 0, 0, 5));
    }

    @Test
    void closeFromAnotherThreadEndsTheWaitOfAWriter() {
        IpfixExporter exporter = IpfixExporter.builder()
                .to(new Stalled())
                .closeTimeout(Duration.ofMillis(50))
                .build();
        CompletableFuture<Void> writer = CompletableFuture.runAsync(() -> writeLarge(exporter, Integer.MAX_VALUE));
        Await.until("a full queue", () -> first(exporter).queuedRecords() > 2000);

        assertThatThrownBy(exporter::close).isInstanceOf(IOException.class);
        assertThatThrownBy(writer::join).hasMessageContaining("the exporter is closed");
        assertThat(exporter.counters().notSentRecords())
                .isEqualTo(exporter.counters().records());
    }

    @Test
    void replayWithoutRetryFailsAtItsFirstAttempt() {
        Absent sink = new Absent("");
        IpfixExporter exporter = IpfixExporter.to(sink);

        assertThatThrownBy(() -> writeSmall(exporter, Integer.MAX_VALUE))
                .isInstanceOf(UncheckedIOException.class)
                .hasMessage("memory: connection refused");
        assertThatThrownBy(exporter::close).hasMessage("memory: connection refused");
        assertThat(sink.attempts).hasValue(1);
        assertThat(exporter.counters().notSentRecords())
                .isEqualTo(exporter.counters().records());
    }

    @Test
    void deadDestinationOfAReplayLeavesTheOtherWhole() {
        MemorySink other = new MemorySink("");
        IpfixExporter exporter = IpfixExporter.to(new Absent(""), other);
        writeLarge(exporter, 5000);

        assertThatThrownBy(exporter::close).hasMessage("memory: connection refused");
        assertThat(exporter.counters().notSentRecords()).isEqualTo(5000);
        assertThat(Decoded.values(other.octets(), Iana.FLOW_ID)).isEqualTo(upTo(5000));
    }

    @Test
    void outageCostsOneAttemptEachPauseAndOneLogLineWhateverTheRecords() throws IOException {
        Absent sink = new Absent("retry=20ms");
        long start = System.nanoTime();
        try (IpfixExporter exporter = IpfixExporter.to(sink)) {
            writeSmall(exporter, 50_000);
            Await.until("several attempts", () -> sink.attempts.get() >= 5);
            assertThat(sink.attempts.get()).isLessThanOrEqualTo(1 + (int) ((System.nanoTime() - start) / 20_000_000));
            sink.up = true;
        }

        assertThat(Decoded.values(sink.octets(), Iana.FLOW_ID)).isEqualTo(upTo(50_000));
        assertThat(logs.lines)
                .containsExactly("memory: connection refused (trying again every 20ms)", "memory: sending again");
    }

    @Test
    void whatIsDroppedWhileAQuestionWaitsForRoomIsNotConfirmedByTheNext() throws Exception {
        Stalled stalled = new Stalled();
        try (IpfixExporter exporter = IpfixExporter.builder()
                .to(stalled)
                .closeTimeout(Duration.ofMinutes(1))
                .build()) {
            exporter.realTime();
            writeLarge(exporter, 40_000);
            var whileFull = exporter.confirm().toCompletableFuture();
            writeLarge(exporter, 1000);
            stalled.gate.countDown();

            assertThat(whileFull.get()).isFalse();
            assertThat(exporter.confirm().toCompletableFuture().get()).isFalse();
            writeLarge(exporter, 1000);
            assertThat(exporter.confirm().toCompletableFuture().get()).isTrue();
        }
    }

    @Test
    void sourceThatTurnsOutLiveAfterTheFirstFailureKeepsItsDestination() throws IOException {
        Absent sink = new Absent("");
        try (IpfixExporter exporter = IpfixExporter.builder()
                .to(sink)
                .closeTimeout(Duration.ofSeconds(50))
                .build()) {
            Await.until("the first attempt", () -> sink.attempts.get() == 1);
            exporter.realTime();
            writeSmall(exporter, 3);
            Await.until("the warning", () -> !logs.lines.isEmpty());
            sink.up = true;
        }

        assertThat(Decoded.values(sink.octets(), Iana.FLOW_ID)).isEqualTo(upTo(3));
    }

    @Test
    void newSessionStartsAfreshWithWhatWasNotConfirmed() throws IOException {
        MemorySink sink = new MemorySink("max-message=100&retry=1ms") {
            private int sent;
            private int unconfirmed;

            @Override
            public void send(ByteBuffer message) throws IOException {
                if (++sent == 6) {
                    throw new IOException("connection reset");
                }
                // The fourth and fifth message stay in a buffer, and are lost with it.
                if (sent == 4 || sent == 5) {
                    unconfirmed++;
                } else {
                    super.send(message);
                }
            }

            @Override
            public void flush() throws IOException {
                if (unconfirmed > 0) {
                    sent = 6;
                    throw new IOException("connection reset");
                }
            }

            @Override
            public void beginSession(long clockMillis) throws IOException {
                unconfirmed = 0;
                super.beginSession(clockMillis);
            }

            @Override
            public int unconfirmed() {
                return unconfirmed;
            }
        };
        IpfixExporter exporter = IpfixExporter.to(sink);
        exporter.advanceTo(0);
        writeSmall(exporter, 100);
        exporter.close();

        List<Long> ids = new ArrayList<>();
        sink.sessions().forEach(session -> ids.addAll(Decoded.values(session, Iana.FLOW_ID)));
        assertThat(ids).isEqualTo(upTo(100));
        assertThat(sink.sessions()).hasSize(2);
        assertThat(Message.allOf(sink.octets()).get(0).sequence()).isZero();
        assertThat(first(exporter).sentRecords()).isEqualTo(100);
    }

    @Test
    void failureToEndTheSessionOrABugInTheSinkIsThrownByClose() {
        IpfixExporter unfinished = IpfixExporter.to(new MemorySink("") {
            @Override
            public void endSession() throws IOException {
                throw new IOException("connection reset");
            }
        });
        IpfixExporter buggy = IpfixExporter.to(message -> {
            throw new IllegalStateException("a bug");
        });
        writeSmall(unfinished, 1);
        writeSmall(buggy, 1);

        assertThatThrownBy(unfinished::close).hasMessage("memory: connection reset");
        assertThatThrownBy(buggy::close).hasMessage("sink: a bug");
    }

    @Test
    void dataThatTheTransportGivesUpOnIsCountedAndLeavesAGap() throws IOException {
        MemorySink sink = new MemorySink("max-message=100") {
            @Override
            public boolean trySend(ByteBuffer message) throws IOException {
                return message.getInt(8) != 10 && super.trySend(message);
            }
        };
        IpfixExporter exporter = IpfixExporter.to(sink);
        exporter.advanceTo(0);
        writeSmall(exporter, 30);
        Await.until("the loss", () -> exporter.counters().notSentRecords() == 10);
        exporter.close();

        assertThat(Message.allOf(sink.octets()).stream().map(Message::sequence)).containsExactly(0L, 0L, 20L, 30L);
        assertThat(Message.outline(sink.octets())).endsWith("T257 257");
        assertThat(first(exporter).sentRecords()).isEqualTo(20);
        assertThat(logs.lines).hasSize(1);
    }

    @Test
    void rateIsNeverExceeded() throws IOException {
        MemorySink sink = new MemorySink("max-message=100&rate=200");
        long start = System.nanoTime();
        try (IpfixExporter exporter = IpfixExporter.to(sink)) {
            writeSmall(exporter, 600);
        }

        assertThat(Decoded.flows(sink.octets())).hasSize(600);
        assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThan(Duration.ofMillis(59 * 5 - 2));
    }

    @Test
    void aReplayOverUdpIsPacedUnasked() throws IOException {
        ByteArrayOutputStream sent = new ByteArrayOutputStream();
        MessageSink udp = new MessageSink() {
            @Override
            public Destination destination() {
                return Destination.parse("udp://127.0.0.1?max-message=100");
            }

            @Override
            public void send(ByteBuffer message) throws IOException {
                Channels.newChannel(sent).write(message);
            }
        };
        long start = System.nanoTime();
        try (IpfixExporter exporter = IpfixExporter.to(udp)) {
            exporter.advanceTo(1_000_000);
            writeSmall(exporter, 10_000);
        }

        assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThan(Duration.ofMillis(480));
        assertThat(Message.allOf(sent.toByteArray())).hasSizeGreaterThanOrEqualTo(1000);
    }

    @Test
    void threadsWithTheirOwnWritersShareOneExporter() throws IOException {
        MemorySink sink = new MemorySink("max-message=512");
        try (IpfixExporter exporter = IpfixExporter.to(sink)) {
            IntStream.range(0, 4)
                    .mapToObj(i -> CompletableFuture.runAsync(
                            () -> writeSmall(exporter, 10_000), task -> new Thread(task).start()))
                    .toList()
                    .forEach(CompletableFuture::join);
        }

        List<Long> ids = Decoded.values(sink.octets(), Iana.FLOW_ID);
        assertThat(ids.stream().sorted().toList())
                .isEqualTo(LongStream.range(0, 40_000).map(i -> i / 4).boxed().toList());
    }
}
