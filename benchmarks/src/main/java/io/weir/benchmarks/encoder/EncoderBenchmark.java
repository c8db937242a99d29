package io.weir.benchmarks.encoder;

import io.weir.api.RecordWriter;
import io.weir.encoder.IpfixExporter;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** A record's whole way through the public API, with every check on, to /dev/null. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(1)
@SuppressWarnings("NullAway.Init") // JMH calls open() first.
public class EncoderBenchmark {
    private FileChannel nowhere;
    private IpfixExporter exporter;
    private RecordWriter out;
    private int count;

    @Setup
    public void open() throws IOException {
        nowhere = FileChannel.open(Path.of("/dev/null"), StandardOpenOption.WRITE);
        exporter = IpfixExporter.to(nowhere::write);
        out = exporter.newWriter();
    }

    @Benchmark
    public boolean flat() {
        return Records.flat(out, count++);
    }

    @Benchmark
    public boolean lists() {
        return Records.withLists(out, count++);
    }

    @TearDown
    public void close() throws IOException {
        exporter.close();
        nowhere.close();
        if (exporter.counters().notSentRecords() != 0) {
            throw new IllegalStateException("records were lost: " + exporter.counters());
        }
    }
}
