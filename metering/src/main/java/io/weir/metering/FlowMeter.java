package io.weir.metering;

import io.weir.api.Exporter;
import io.weir.api.FlowRecord;
import io.weir.api.InformationElement;
import io.weir.api.internal.EpochTimes;
import io.weir.api.internal.FlowStream;
import io.weir.metering.internal.Failure;
import io.weir.metering.internal.InterfaceBook;
import io.weir.metering.internal.MeterWarnings;
import io.weir.metering.internal.Settings;
import io.weir.metering.internal.Stopping;
import io.weir.metering.internal.export.ExportThread;
import io.weir.metering.internal.pipeline.Intake;
import io.weir.metering.internal.pipeline.Pipeline;
import io.weir.metering.internal.progress.Progress;
import io.weir.metering.internal.select.SelectorChain;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Stream;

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
 * {@link #counters}. Pushes into the meter itself take turns, and wait while {@link #run} is under way; a device with several
 * threads gives each {@linkplain #newInput an input}.
 */
public final class FlowMeter implements FrameHandler, Closeable {
    private final Settings settings;
    private final Stopping stopping;
    private final ExportThread export;
    private final Intake intake;
    private final ReentrantLock closing = new ReentrantLock();

    private FlowMeter(Settings settings, boolean realTime, Exporter exporter) {
        this.settings = settings;
        stopping = new Stopping(exporter, Duration.ofNanos(settings.closeNanos()));
        export = new ExportThread(settings, exporter, stopping);
        intake = new Intake(settings, export, realTime);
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
        try (source) {
            intake.run(source);
        }
    }

    /**
     * Makes an input for one thread, which also takes parsed headers and hardware counters. The inputs that are open divide
     * {@linkplain Builder#maxFlows the most flows} evenly.
     */
    public MeterInput newInput() {
        return new MeterInput(intake, intake.newInput());
    }

    /**
     * Meters one frame. Unless the meter is {@linkplain Builder#realTime real-time}, the frames' times are its only
     * clock, and this waits while the exporter is behind. The first frame, and one whose time jumps by more than five
     * seconds, is counted only when later frames, {@link #advanceTo} or {@link #close} have shown what its time means.
     * A frame that comes after closing has begun is counted in {@link MeterCounters#ignoredPackets}.
     *
     * @throws UncheckedIOException if the exporter has failed for good
     */
    @Override
    public void onFrame(Frame frame) {
        if (frame.pilesUpEgress()) {
            intake.warnOfPiledEgress();
        }
        Pipeline own = intake.own();
        if (own == null || !own.push(frame)) {
            intake.countLate(1);
        }
    }

    /** Names an interface of pushed frames, for an options record. */
    @Override
    public void onInterface(int interfaceIndex, String name) {
        intake.nameInterface(interfaceIndex, name);
    }

    /** Says that time has passed without a pushed frame, so that flows expire, in every input too. */
    public void advanceTo(Instant time) {
        intake.advanceTo(EpochTimes.nanosOf(time));
    }

    /** The same in nanoseconds since 1970, as a frame's time. An exporter's method of this name takes milliseconds. */
    public void advanceTo(long epochNanos) {
        intake.advanceTo(epochNanos);
    }

    /**
     * Changes the timeouts, for the open flows too. They hold from each input's next push, and a source's next poll.
     *
     * @throws IllegalArgumentException if one does not lie between 1 ms and 365 days
     * @throws IllegalStateException if the meter is closed
     */
    public void setTimeouts(Duration active, Duration idle) {
        intake.setTimeouts(Builder.nanos("the active timeout", active), Builder.nanos("the idle timeout", idle));
    }

    /**
     * Exports every open record now, with the reason "forced end". The flows go on, as after an active timeout. An input
     * or source pauses while its table is emptied, and for that time waits for the exporter even in a live meter.
     *
     * <p>To wait until the records have left, call {@code exportAll().get(5, TimeUnit.SECONDS)}.
     *
     * @return the exporter's {@linkplain Exporter#confirm answer}: true once all records so far are delivered or spooled;
     *     false if one was lost, or the meter failed or closed first
     * @throws IllegalStateException if the meter is closed
     */
    public CompletableFuture<Boolean> exportAll() {
        return intake.exportAll();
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
        return intake.totals.counters();
    }

    /**
     * How many frames were not IP or malformed so far, for each reason, such as {@code EtherType 0x0806 (ARP)}. The
     * reasons are meant for people, and their words may change.
     */
    public Map<String, Long> skipped() {
        return intake.totals.skipped();
    }

    /**
     * How many outgoing frames copy matching may have judged wrongly so far, as it had no room or could not tell packets
     * apart. A warning names the cause.
     */
    public long uncertainMatches() {
        return intake.totals.uncertainMatches();
    }

    /**
     * Stops metering, exports the open flows, and closes the exporter. A second call does nothing.
     *
     * @throws IOException if the exporter has failed
     */
    @Override
    public void close() throws IOException {
        if (!closing.tryLock()) {
            stop();
            closing.lock();
        }
        try {
            if (intake.beginClosing()) {
                flushAll();
            }
        } finally {
            closing.unlock();
        }
    }

    private void flushAll() throws IOException {
        try {
            stopping.heedInterrupt();
            if (intake.isLive()) {
                stopping.begin();
            } else if (settings.limitsReplay()) {
                stopping.beginOnStall();
            }
            intake.finish();
        } finally {
            export.close();
        }
        settings.failure().rethrow();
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

        /** Sets the most flows to hold; beyond that, those closest to a timeout leave early. The default is 4,194,304. */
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
                    new Progress(domain, activeNanos),
                    new MeterWarnings(),
                    new InterfaceBook(),
                    new Failure());
            return new FlowMeter(settings, realTime, exporter);
        }

        /**
         * Meters a source, and gives its flows as values. Close the stream, which closes the source. If the source is broken,
         * the stream throws an {@link java.io.UncheckedIOException} after the flows that it gave.
         */
        public Stream<FlowRecord> flows(PacketSource source) {
            Objects.requireNonNull(source, "source");
            FlowStream flows = new FlowStream();
            FlowMeter meter = build(flows.exporter());
            return flows.start(() -> {
                try (meter) {
                    meter.run(source);
                }
            });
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
