package io.weir.benchmarks;

import io.weir.api.Iana;
import io.weir.metering.FlowMeter;
import io.weir.metering.Frame;
import io.weir.metering.MeterInput;
import io.weir.metering.PacketHeaders;
import io.weir.testing.Allocation;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;

/** What a device gains from a second pushing thread, and whether any kind of input allocates. */
final class Pushes {
    private static final int PUSHES = 10_000_000;
    private static final int FLOWS = 1024;
    private static final int ROUNDS = 7;
    private static final long START = 1_700_000_000_000_000_000L;
    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

    private enum Kind {
        FRAMES,
        HEADERS,
        COUNTERS
    }

    /** What one thread spent on its pushes. */
    private record Spent(long fromNanos, long toNanos, long cpuNanos, long allocated) {}

    private record Rate(double perSecond, double cpuNanosPerPush, double octetsPerPush) {}

    private Pushes() {}

    static void measure() throws IOException, InterruptedException {
        Bench.print(
                "%-9s %12s %12s %6s %18s %14s",
                "Pushed", "1 thread", "2 threads", "ratio", "CPU ns a push", "octets a push");
        for (Kind kind : Kind.values()) {
            List<Rate> ones = new ArrayList<>();
            List<Rate> twos = new ArrayList<>();
            run(kind, 2); // For the JIT.
            for (int round = 0; round < ROUNDS; round++) {
                ones.add(run(kind, 1));
                twos.add(run(kind, 2));
            }
            Rate one = median(ones);
            Rate two = median(twos);
            double ratio = two.perSecond / one.perSecond;
            double octets = Math.max(one.octetsPerPush, two.octetsPerPush);
            Bench.print(
                    "%-9s %8.1f M/s %8.1f M/s %6.2f %10.1f, %6.1f %14.4f  %s; %s",
                    kind.name().toLowerCase(Locale.ROOT),
                    one.perSecond / 1e6,
                    two.perSecond / 1e6,
                    ratio,
                    one.cpuNanosPerPush,
                    two.cpuNanosPerPush,
                    octets,
                    Bench.atLeast(ratio, 1.6),
                    Bench.atMost(octets, 0.01));
        }
    }

    private static Rate median(List<Rate> rates) {
        return rates.stream()
                .sorted(Comparator.comparingDouble(Rate::perSecond))
                .toList()
                .get(rates.size() / 2);
    }

    private static Rate run(Kind kind, int threadCount) throws IOException, InterruptedException {
        AtomicLong exported = new AtomicLong();
        List<Spent> spent = new ArrayList<>();
        ExecutorService threads = Executors.newFixedThreadPool(threadCount);
        try (FlowMeter meter = FlowMeter.builder()
                .build(record -> exported.addAndGet(record.unsigned(Iana.PACKET_DELTA_COUNT, 0)) > 0)) {
            CyclicBarrier ready = new CyclicBarrier(threadCount);
            Callable<Spent> pusher = () -> {
                Pusher own = new Pusher(kind, meter.newInput());
                // Twenty seconds of their time fill the table, and make all of the ring's batches.
                own.push(START, 20_000, PUSHES / 10);
                ready.await();
                return own.measure();
            };
            for (Future<Spent> each : threads.invokeAll(Collections.nCopies(threadCount, pusher))) {
                spent.add(each.get());
            }
        } catch (ExecutionException e) {
            throw new IOException(e);
        } finally {
            threads.shutdown();
        }
        double pushes = (double) PUSHES * threadCount;
        if (exported.get() != (long) threadCount * (PUSHES + PUSHES / 10)) {
            throw new IOException("Weir exported " + exported + " packets, which is not what was pushed");
        }
        long nanos = spent.stream().mapToLong(Spent::toNanos).max().orElseThrow()
                - spent.stream().mapToLong(Spent::fromNanos).min().orElseThrow();
        return new Rate(
                pushes * 1e9 / (double) nanos,
                (double) spent.stream().mapToLong(Spent::cpuNanos).sum() / pushes,
                (double) spent.stream().mapToLong(Spent::allocated).sum() / pushes);
    }

    /** Pushes UDP packets of a thousand flows. */
    private static final class Pusher {
        private static final int SOURCE_PORT = 34;

        private final Kind kind;
        private final MeterInput input;
        private final Frame frame = new Frame();
        private final PacketHeaders headers = new PacketHeaders();
        private final ByteBuffer octets = ByteBuffer.wrap(HexFormat.of()
                .parseHex("0200000000020200000000010800" + "450005400000400040110000c0000201c6336402"
                        + "1388138c052c0000"));

        Pusher(Kind kind, MeterInput input) {
            this.kind = kind;
            this.input = input;
        }

        Spent measure() {
            long cpu = THREADS.getCurrentThreadCpuTime();
            long allocated = Allocation.ofThisThread();
            long from = System.nanoTime();
            push(START + 20_000L * (PUSHES / 10), 10, PUSHES);
            return new Spent(
                    from,
                    System.nanoTime(),
                    THREADS.getCurrentThreadCpuTime() - cpu,
                    Allocation.ofThisThread() - allocated);
        }

        void push(long from, long apart, int count) {
            for (int i = 0; i < count; i++) {
                pushOne(i * 31 % FLOWS, from + apart * i);
            }
        }

        private void pushOne(int port, long time) {
            switch (kind) {
                case FRAMES ->
                    input.onFrame(frame.wrap(octets.putShort(SOURCE_PORT, (short) port), 0, octets.limit())
                            .wireLength(1358)
                            .timeNanos(time));
                case HEADERS ->
                    input.onPacket(headers.ipv4(0xc0000201, 0xc6336402)
                            .udp(port, 5004)
                            .length(1344)
                            .timeNanos(time));
                case COUNTERS ->
                    input.onCounters(headers.ipv4(0xc0000201, 0xc6336402).udp(port, 5004), 1, 1344, time, time);
            }
        }
    }
}
