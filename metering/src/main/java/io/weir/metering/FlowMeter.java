package io.weir.metering;

import io.weir.api.Exporter;
import io.weir.api.InformationElement;
import io.weir.metering.internal.Failure;
import io.weir.metering.internal.InterfaceBook;
import io.weir.metering.internal.MeterWarnings;
import io.weir.metering.internal.Settings;
import io.weir.metering.internal.Stopping;
import io.weir.metering.internal.export.ExportThread;
import io.weir.metering.internal.pipeline.Pipeline;
import io.weir.metering.internal.select.SelectorChain;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Meters frames into flows, and hands their records to an exporter on a thread of its own. It {@linkplain #run pulls}
 * the frames from a source, or a program {@linkplain #onFrame pushes} them.
 *
 * <pre>{@code
 * try (FlowMeter meter = FlowMeter.builder().build(exporter)) {
 *     meter.run(Captures.of(capture));
 * }
 * }</pre>
 *
 * <p>Any thread may call any method, but an extension or the exporter may call only {@link #stop} and
 * {@link #counters}. Pushes take turns, and wait while {@link #run} is under way.
 */
public final class FlowMeter implements FrameHandler, Closeable {
    private static final long TICK_NANOS = 100_000_000;

    private final Settings settings;
    private final boolean realTime;
    private final Failure failure;
    private final Stopping stopping;
    private final ExportThread export;
    private final ReentrantLock lock = new ReentrantLock();
    private volatile @Nullable Pipeline pipeline;
    private volatile boolean closed;

    private FlowMeter(Settings settings, boolean realTime, Exporter exporter) {
        this.settings = settings;
        this.realTime = realTime;
        failure = settings.failure();
        stopping = new Stopping(exporter, Duration.ofNanos(settings.closeNanos()));
        export = new ExportThread(settings, exporter, stopping);
    }

    public static Builder builder() {
        return new Builder();
    }

    /**
     * Meters a source until it ends or the meter is {@linkplain #stop stopped}, and closes it. Flows stay open for a
     * next source, until the meter is closed.
     *
     * @throws IOException if the source is broken, in which case closing still exports all that it gave; or if the
     *     exporter has failed for good
     */
    public void run(PacketSource source) throws IOException {
        lock.lock();
        try (source) {
            checkOpen();
            Pipeline running = pipeline;
            boolean live = source.live() || realTime;
            if (running != null && running.isLive() != live) {
                throw new IllegalStateException("a meter cannot mix live and replayed frames. Build one for each.");
            }
            int lanes = running != null ? running.laneCount() : Pipeline.mostLanes(settings);
            List<PacketSource> parts = lanes > 1 ? source.fanOut(lanes) : List.of(source);
            if (running == null) {
                running = new Pipeline(settings, export, live, parts.size(), true);
                pipeline = running;
            }
            running.run(parts);
        } finally {
            lock.unlock();
        }
    }

    /**
     * Meters one frame. Unless the meter is {@linkplain Builder#realTime real-time}, the frames' times are its only
     * clock, and this waits while the exporter is behind. The first frame, and one whose time jumps by more than five
     * seconds, is counted only when later frames, {@link #advanceTo} or {@link #close} have shown what its time means.
     *
     * @throws UncheckedIOException if the exporter has failed for good
     */
    @Override
    public void onFrame(Frame frame) {
        lock.lock();
        try {
            pushed().push(frame);
        } finally {
            lock.unlock();
        }
    }

    /** Names an interface of pushed frames, for an options record. */
    @Override
    public void onInterface(int interfaceIndex, String name) {
        lock.lock();
        try {
            pushed().pushInterface(interfaceIndex, name);
        } finally {
            lock.unlock();
        }
    }

    /** Says that time has passed without a pushed frame, so that flows expire. It counts nanoseconds since 1970. */
    public void advanceTo(long epochNanos) {
        lock.lock();
        try {
            pushed().pushTime(epochNanos);
        } finally {
            lock.unlock();
        }
    }

    private Pipeline pushed() {
        checkOpen();
        Pipeline running = pipeline;
        if (running == null) {
            running = new Pipeline(settings, export, realTime, 1, false);
            pipeline = running;
            if (realTime) {
                startTimer(running);
            }
        }
        if (failure.isSet()) {
            try {
                failure.rethrow();
            } catch (IOException e) {
                throw new UncheckedIOException(e.getMessage(), e);
            }
            throw new IllegalStateException("the meter has failed, and can only be closed");
        }
        return running;
    }

    private void startTimer(Pipeline running) {
        Thread timer = new Thread(
                () -> {
                    while (!closed) {
                        LockSupport.parkNanos(TICK_NANOS);
                        tick(running);
                    }
                },
                "weir-timer");
        timer.setDaemon(true);
        timer.start();
    }

    private void tick(Pipeline running) {
        lock.lock();
        try {
            if (!closed) {
                running.pushTick();
            }
        } finally {
            lock.unlock();
        }
    }

    private void checkOpen() {
        if (closed) {
            throw new IllegalStateException("the meter is closed");
        }
    }

    /**
     * Has {@link #run} return soon, and starts the {@linkplain Builder#closeTimeout time} in which the meter and its
     * exporter must have closed. It never waits. Interrupting a thread in {@code run} or {@link #close} does the same.
     */
    public void stop() {
        stopping.begin();
    }

    /** The counters so far, which are final after {@link #close}. */
    public MeterCounters counters() {
        Pipeline running = pipeline;
        return running != null
                ? running.counters()
                : new MeterCounters(0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, settings.maxFlows(), 0);
    }

    /**
     * How many frames were not IP or malformed so far, for each reason, such as {@code EtherType 0x0806 (ARP)}. The
     * reasons are meant for people, and their words may change.
     */
    public Map<String, Long> skipped() {
        Pipeline running = pipeline;
        return running != null ? running.skipped() : Map.of();
    }

    /**
     * How many outgoing frames copy matching may have judged wrongly so far, as it had no room or could not tell packets
     * apart. A warning names the cause.
     */
    public long uncertainMatches() {
        Pipeline running = pipeline;
        return running != null ? running.uncertainMatches() : 0;
    }

    /**
     * Stops metering, exports the open flows, and closes the exporter. A second call does nothing.
     *
     * @throws IOException if the exporter has failed
     */
    @Override
    public void close() throws IOException {
        if (!lock.tryLock()) {
            stop();
            lock.lock();
        }
        try {
            if (!closed) {
                closed = true;
                flushAll();
            }
        } finally {
            lock.unlock();
        }
    }

    private void flushAll() throws IOException {
        Pipeline running = pipeline;
        try {
            stopping.heedInterrupt();
            if (running != null && running.isLive()) {
                stopping.begin();
            } else if (settings.limitsReplay()) {
                stopping.beginOnStall();
            }
            if (running != null) {
                running.finish();
            }
        } finally {
            export.close();
        }
        failure.rethrow();
    }

    /** Collects a meter's settings, on one thread. */
    public static final class Builder {
        private static final Duration LONGEST = Duration.ofDays(365);
        private static final int MOST_FLOWS = 1 << 29;
        private static final int MOST_THREADS = 64;

        private final List<Selector> selectors = new ArrayList<>();
        private final List<FlowExtension.Factory> extensions = new ArrayList<>();
        private final Set<KeyPart> ignored = new HashSet<>();
        private long activeNanos = 60_000_000_000L;
        private long idleNanos = 15_000_000_000L;
        private long closeNanos = 10_000_000_000L;
        private int maxFlows = 1 << 22;
        private long domain = 1;
        private long ingressInterface;
        private long egressInterface;
        private long enterprise = InformationElement.EXAMPLE_ENTERPRISE;
        private boolean limitsReplay;
        private boolean biflow;
        private boolean dedup;
        private boolean realTime;
        private int threads;

        private Builder() {}

        /** Sets how long one record of a flow may last. The default is 60 seconds. */
        public Builder activeTimeout(Duration timeout) {
            activeNanos = nanos("the active timeout", timeout);
            return this;
        }

        /** Sets how long a flow may be silent before it ends. The default is 15 seconds. */
        public Builder idleTimeout(Duration timeout) {
            idleNanos = nanos("the idle timeout", timeout);
            return this;
        }

        /**
         * Sets how long the last flush of a live or stopped meter may take, for the whole chain of exporters. The rest is
         * spooled, or counts as not sent. The default is 10 seconds. For a replay that runs to its end it is the time without
         * progress, and by default there is no limit.
         */
        public Builder closeTimeout(Duration timeout) {
            closeNanos = nanos("the close timeout", timeout);
            limitsReplay = true;
            return this;
        }

        /** Sets the most flows to hold; beyond that the oldest are exported early. The default is 4,194,304. */
        public Builder maxFlows(int flows) {
            maxFlows = (int) within("the most flows", flows, 1, MOST_FLOWS);
            return this;
        }

        /** Sets the observation domain ID. The default is 1. */
        public Builder domain(long observationDomainId) {
            domain = within("the observation domain ID", observationDomainId, 0, 0xffff_ffffL);
            return this;
        }

        /**
         * Sets the {@code ingressInterface} of records whose source gives none, as a pcap file does. Some collectors
         * drop flows without an interface. Selectors and extensions do not see it. The default is 0, for unknown.
         */
        public Builder ingressInterface(long number) {
            ingressInterface = within("the ingress interface", number, 0, 0xffff_ffffL);
            return this;
        }

        /** Sets the {@code egressInterface} of records whose source gives none. By default, or with 0, they have none. */
        public Builder egressInterface(long number) {
            egressInterface = within("the egress interface", number, 0, 0xffff_ffffL);
            return this;
        }

        /** Sets the enterprise number of Weir's own elements. The default is 32473, which is meant for examples. */
        public Builder enterprise(long number) {
            if (number == InformationElement.REVERSE_ENTERPRISE) {
                throw new IllegalArgumentException("the enterprise number " + number + " stands for reverse elements");
            }
            enterprise = within("the enterprise number", number, 1, 0xffff_ffffL);
            return this;
        }

        /** Puts both directions into one record, whose source is the initiator (RFC 5103). The default is not to. */
        public Builder biflow(boolean on) {
            biflow = on;
            return this;
        }

        /** Leaves a part out of the flow key, as a mirror port that tags only one direction needs. */
        public Builder ignore(KeyPart part) {
            ignored.add(Objects.requireNonNull(part, "part"));
            return this;
        }

        /** Counts a packet once that is seen again within 10 ms, as on a mirror port. The default is not to. */
        public Builder dedup(boolean on) {
            dedup = on;
            return this;
        }

        /**
         * Says that pushed frames are live and stamped by the system's clock. A timer then expires flows, and a push
         * never waits for the exporter. A live source needs no such word.
         */
        public Builder realTime(boolean on) {
            realTime = on;
            return this;
        }

        /**
         * Sets the number of flow tables, each with a thread of its own; 1 meters on the caller's thread. By default
         * there is one table, which in a replay runs beside the thread that reads.
         */
        public Builder threads(int count) {
            threads = (int) within("the number of threads", count, 1, MOST_THREADS);
            return this;
        }

        /** Adds a selector, which sees what the ones before it selected. */
        public Builder select(Selector selector) {
            within("the number of selectors", selectors.size() + 1L, 1, SelectorChain.MAX_SELECTORS);
            selectors.add(Objects.requireNonNull(selector, "selector"));
            return this;
        }

        /** Adds an extension, as in {@code with(Delay::new)}. Its fields follow those of the ones added before. */
        public Builder with(FlowExtension.Factory extension) {
            extensions.add(Objects.requireNonNull(extension, "extension"));
            return this;
        }

        /** Makes a meter, which then owns the exporter, and starts its export thread. */
        public FlowMeter build(Exporter exporter) {
            Settings settings = new Settings(
                    activeNanos,
                    idleNanos,
                    maxFlows,
                    domain,
                    ingressInterface,
                    egressInterface,
                    enterprise,
                    biflow,
                    Set.copyOf(ignored),
                    dedup,
                    threads,
                    closeNanos,
                    limitsReplay,
                    exporter.maxMessage(),
                    List.copyOf(selectors),
                    List.copyOf(extensions),
                    new MeterWarnings(),
                    new InterfaceBook(),
                    new Failure());
            return new FlowMeter(settings, realTime, exporter);
        }

        private static long nanos(String what, Duration value) {
            if (value.compareTo(Duration.ofMillis(1)) < 0 || value.compareTo(LONGEST) > 0) {
                throw new IllegalArgumentException(what + " must lie between 1 ms and 365 days, but was " + value);
            }
            return value.toNanos();
        }

        private static long within(String what, long value, long least, long most) {
            if (value < least || value > most) {
                throw new IllegalArgumentException(
                        what + " must lie between " + least + " and " + most + ", but was " + value);
            }
            return value;
        }
    }
}
