package io.weir.metering.aggregate;

import io.weir.api.DataRecord;
import io.weir.api.ExportCounters;
import io.weir.api.Exporter;
import io.weir.api.ForwardingExporter;
import io.weir.api.InformationElement;
import io.weir.api.Template;
import io.weir.api.internal.EpochTimes;
import io.weir.api.internal.RecordView;
import io.weir.stages.internal.aggregate.Aggregation;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CompletionStage;
import java.util.function.LongSupplier;

/**
 * A stage that merges flow records by {@link Rules}, and hands the aggregates to another exporter: when their interval
 * ends, when the table is full, and on {@link #close}. Flows that no rule matches are dropped and counted. Observation
 * domains and sampling rates stay apart, and options records pass through. Any thread may call it.
 *
 * <p>It has no timer of its own. An interval begins with its first flow, and ends in a call to {@link #advanceTo} or
 * {@link #stepTo}; or, if there never was one, by the system's clock in a call to {@link #export} or {@link #flush}.
 */
public final class Aggregator extends ForwardingExporter {
    private static final long NO_CLOCK = Long.MIN_VALUE;

    /** The system's clock has been set if it goes back by more than this. */
    private static final long STEP_MILLIS = 1000;

    private enum State {
        BETWEEN_INTERVALS,
        GATHERING,
        CLOSED
    }

    private final Aggregation aggregation;
    private final HeldAnswers answers;
    private final long intervalMillis;
    private final LongSupplier systemClock;
    private State state = State.BETWEEN_INTERVALS;
    private long clock = NO_CLOCK;
    private long latestSystemTime;
    private long intervalStart;

    // Read without the lock, which a stalled destination can hold for long.
    private volatile long flows;
    private volatile long unmatchedFlows;

    private Aggregator(Builder builder, Exporter next) {
        super(next);
        Aggregation.Terms terms = new Aggregation.Terms(
                builder.rules.inOrder(), builder.maxAggregates, builder.enterprise, builder.scale, builder.heapOctets);
        answers = new HeldAnswers(next);
        aggregation = new Aggregation(terms, next, answers::released);
        intervalMillis = builder.intervalMillis;
        systemClock = builder.systemClock;
    }

    public static Builder builder(Rules rules) {
        return new Builder(Objects.requireNonNull(rules, "rules"));
    }

    @Override
    @SuppressWarnings("NonAtomicVolatileUpdate") // Written under the lock.
    public synchronized boolean export(DataRecord record) {
        if (state == State.CLOSED) {
            throw new IllegalStateException("the aggregator is closed");
        }
        answers.taken();
        if (record.template().scopeCount() > 0) {
            return aggregation.addOptions(RecordView.of(record));
        }
        long now = endIntervalIfDue();
        if (state == State.BETWEEN_INTERVALS) {
            state = State.GATHERING;
            intervalStart = now;
        }
        flows++;
        if (!aggregation.add(RecordView.of(record))) {
            unmatchedFlows++;
        }
        return true;
    }

    @Override
    public synchronized void advanceTo(long epochMillis) {
        if (EpochTimes.refusesMillis(epochMillis)) {
            return;
        }
        if (clock == NO_CLOCK) {
            intervalStart = epochMillis;
        }
        aggregation.arriveAt(epochMillis);
        clock = Math.max(clock, epochMillis);
        // First, so that the aggregates go into the file of their own time.
        endIntervalIfDue();
        next().advanceTo(epochMillis);
    }

    /** Ends the interval, and passes the call on. */
    @Override
    public synchronized void stepTo(long epochMillis) {
        endInterval();
        aggregation.arriveAt(epochMillis);
        clock = epochMillis;
        next().stepTo(epochMillis);
    }

    @Override
    public synchronized void withdraw(Template template) {
        aggregation.forget(template);
        next().withdraw(template);
    }

    /** Passes the call on. Aggregates whose interval has not ended stay. */
    @Override
    public synchronized void flush() {
        endIntervalIfDue();
        next().flush();
    }

    /** A flow is safe only when its aggregate is, so the answer comes after the interval has ended. */
    @Override
    public synchronized CompletionStage<Boolean> confirm() {
        endIntervalIfDue();
        return answers.ask(!aggregation.isEmpty());
    }

    /** The counters of the exporter behind this stage, whose records are aggregates. */
    @Override
    public ExportCounters counters() {
        ExportCounters behind = next().counters();
        return new ExportCounters(
                behind.records(), behind.notSentRecords() + aggregation.abandoned(), behind.destinations());
    }

    /** The counters of this stage so far, which are final after {@link #close}. */
    public AggregationCounters aggregationCounters() {
        long unmatched = unmatchedFlows;
        return new AggregationCounters(flows, unmatched, aggregation.exported(), aggregation.exportedEarly());
    }

    /** How many flows were sampled at a rate that their exporter had not told. Their aggregates stay apart, unscaled. */
    public long flowsOfUnknownRate() {
        return aggregation.flowsOfUnknownRate();
    }

    /** How many flows' running totals were forgotten for lack of memory. A later report of one counts in full. */
    public long forgottenFlows() {
        return aggregation.forgottenFlows();
    }

    @Override
    public synchronized void close() throws IOException {
        if (state == State.CLOSED) {
            return;
        }
        state = State.CLOSED;
        Exporter next = next();
        try (next) {
            aggregation.exportAll();
        } catch (UncheckedIOException e) {
            throw new IOException(
                    e.getCause() == null ? e.getMessage() : e.getCause().getMessage(), e);
        }
        aggregation.warnOfIdleRules();
    }

    /** Returns the time. */
    private long endIntervalIfDue() {
        long now = clock;
        if (now == NO_CLOCK) {
            now = systemClock.getAsLong();
            if (now < latestSystemTime - STEP_MILLIS) {
                endInterval();
            }
            latestSystemTime = now;
            aggregation.arriveAt(now);
        }
        if (now - intervalStart >= intervalMillis) {
            endInterval();
        }
        return now;
    }

    private void endInterval() {
        if (state == State.GATHERING) {
            state = State.BETWEEN_INTERVALS;
            aggregation.exportAll();
            aggregation.warnOfIdleRules();
        }
    }

    /** Collects the settings of an aggregator, on one thread. */
    public static final class Builder {
        private final Rules rules;
        private long intervalMillis = 60_000;
        private int maxAggregates = 1 << 20;
        private long enterprise = InformationElement.EXAMPLE_ENTERPRISE;
        private boolean scale;

        // Tests replace these.
        LongSupplier systemClock = System::currentTimeMillis;
        long heapOctets = Runtime.getRuntime().maxMemory();

        private Builder(Rules rules) {
            this.rules = rules;
        }

        /** Sets how long flows are gathered before their aggregates leave. The default is 60 seconds. */
        public Builder interval(Duration interval) {
            if (interval.compareTo(Duration.ofMillis(1)) < 0) {
                throw new IllegalArgumentException(
                        "the aggregation interval is at least 1 ms, but was " + interval.toMillis() + " ms");
            }
            intervalMillis = interval.toSeconds() < Long.MAX_VALUE / 1000 ? interval.toMillis() : Long.MAX_VALUE;
            return this;
        }

        /**
         * Multiplies packets and octets by each flow's sampling rate, and merges flows whatever their rates, also those
         * of exporters that sent the same domain ID. No rate is passed on. By default, rates stay apart.
         *
         * @throws IllegalArgumentException if a rule exports a rate
         */
        public Builder scale(boolean on) {
            if (on) {
                Aggregation.checkScalable(rules.inOrder());
            }
            scale = on;
            return this;
        }

        /**
         * Sets how many aggregates all rules may hold together before these leave early. The default is 1,048,576. They
         * also leave when they fill a quarter of the heap.
         */
        public Builder maxAggregates(int maxAggregates) {
            if (maxAggregates < 1) {
                throw new IllegalArgumentException("the table holds at least 1 aggregate, not " + maxAggregates);
            }
            this.maxAggregates = maxAggregates;
            return this;
        }

        /** Sets the enterprise number of the elements that name the rules. The default is 32473. */
        public Builder enterprise(long number) {
            if (number < 1 || number > 0xffffffffL || number == InformationElement.REVERSE_ENTERPRISE) {
                throw new IllegalArgumentException(
                        "an enterprise number lies between 1 and 4294967295, and is not 29305, but was " + number);
            }
            enterprise = number;
            return this;
        }

        /** Makes the stage, in front of an exporter that it closes when it is closed itself. */
        public Aggregator build(Exporter next) {
            return new Aggregator(this, next);
        }
    }
}
