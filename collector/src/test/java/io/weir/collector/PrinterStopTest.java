package io.weir.collector;

import static io.weir.collector.Wire.PORT_TEMPLATE;
import static io.weir.collector.Wire.bytes;
import static io.weir.collector.Wire.message;
import static io.weir.collector.Wire.set;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.weir.api.Deadline;
import io.weir.testing.Await;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.time.Duration;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class PrinterStopTest {
    private static final byte[] MANY = bytes(message(0, PORT_TEMPLATE, set(256, "00000009".repeat(16_000))));

    @Test
    void whatIsConfirmedHasBeenWritten() throws IOException {
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        try (IpfixReader reader = IpfixReader.to(RecordPrinter.json(text))) {
            reader.read(MANY);

            assertThat(reader.confirm().toCompletableFuture()).isCompletedWithValue(true);
            assertThat(text.toString(UTF_8).lines()).hasSize(16_000);
        }
    }

    @Test
    void whatABrokenPipeDidNotTakeIsNotConfirmed() throws IOException {
        Pipe pipe = Pipe.open();
        pipe.source().close();
        IpfixReader reader = IpfixReader.to(RecordPrinter.json(Channels.newOutputStream(pipe.sink())));
        reader.read(bytes(message(0, PORT_TEMPLATE, set(256, "00000009"))));

        assertThat(reader.confirm().toCompletableFuture()).isCompletedWithValue(false);
        assertThatIOException().isThrownBy(reader::close);
    }

    @Test
    void aDeadlineFreesAPrinterWhosePipeIsFullAndTheRestIsCounted() throws Exception {
        Pipe pipe = Pipe.open();
        RecordPrinter printer = RecordPrinter.json(Channels.newOutputStream(pipe.sink()));
        IpfixReader reader = IpfixReader.to(printer);
        FutureTask<Boolean> reading = new FutureTask<>(() -> {
            reader.read(MANY);
            return reader.confirm().toCompletableFuture().get();
        });
        Thread thread = new Thread(reading);
        thread.start();
        Await.until("the printer to wait", () -> thread.getState() == Thread.State.WAITING);

        reader.stopBy(Deadline.after(Duration.ZERO));

        assertThat(reading.get(90, TimeUnit.SECONDS)).isFalse();
        assertThatIOException().isThrownBy(reader::close).withMessageContaining("deadline");
        assertThat(printer.counters().notSentRecords()).isEqualTo(16_000);
        pipe.source().close();
        pipe.sink().close();
    }
}
