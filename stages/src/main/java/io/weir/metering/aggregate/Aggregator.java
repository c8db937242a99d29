package io.weir.metering.aggregate;

import io.weir.api.DataRecord;
import io.weir.api.ExportCounters;
import io.weir.api.Exporter;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.Template;
import io.weir.api.internal.RecordView;
import io.weir.stages.internal.aggregate.Aggregation;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Objects;

/**
 * A stage that merges flow records by {@link Rules}, and hands the aggregates to another exporter: when their interval
 * ends, when the table is full, and on {@link #close}. Flows that no rule matches are dropped and counted. Observation
 * domains stay apart, and options records pass through. Any thread may call it.
 *
 * <p>It has no timer of its own. An interval begins with its first flow, and ends in a call to {@link #advanceTo}; or,
 * if there never was one, by the system's clock in a call to {@link #export} or {@link #flush}.
 */
public final class Aggregator implements Exporter {
    private static final long NO_CLOCK = Long.MIN_VALUE;

    private final Aggregation aggregation;
    private final Exporter next;
    private final long intervalMillis;
    private long clock = NO_CLOCK;
    private long intervalStart;
    private boolean gathering;
    private boolean closed;

    // Read without the lock, which a stalled destination can hold for long.
    private volatile long flows;
    private volatile long unmatchedFlows;

    private Aggregator(Builder builder, Exporter next) {
        this.next = Objects.requireNonNull(next, "next");
        aggregation = new Aggregation(builder.rules.inOrder(), builder.maxAggregates, builder.enterprise, next);
        intervalMillis = builder.intervalMillis;
    }

    public static Builder builder(Rules rules) {
        return new Builder(Objects.requireNonNull(rules, "rules"));
    }

    @Override
    @SuppressWarnings("NonAtomicVolatileUpdate") // Written under the lock.
    public synchronized boolean export(DataRecord record) {
        if (closed) {
            throw new IllegalStateException("the aggregator is closed");
        }
        if (record.template().scopeCount() > 0) {
            aggregation.learn(RecordView.of(record));
            return describesItsSession(record.template()) || next.export(record);
        }
        long now = now();
        endIntervalIfDue(now);
        if (!gathering) {
            gathering = true;
            intervalStart = now;
        }
        if (clock == NO_CLOCK) {
            aggregation.arriveAt(now);
        }
        flows++;
        if (!aggregation.add(RecordView.of(record))) {
            unmatchedFlows++;
        }
        return true;
    }

    /** Whether options records speak of templates, common properties or elements, which end here with the flows. */
    private static boolean describesItsSession(Template options) {
        for (int i = 0; i < options.scopeCount(); i++) {
            InformationElement scope = options.fields().get(i).element();
            if (scope.equals(Iana.TEMPLATE_ID)
                    || scope.equals(Iana.COMMON_PROPERTIES_ID)
                    || scope.equals(Iana.INFORMATION_ELEMENT_ID)) {
                return true;
            }
        }
        return false;
    }

    @Override
    public synchronized void advanceTo(long epochMillis) {
        if (clock == NO_CLOCK) {
            intervalStart = epochMillis;
        }
        aggregation.arriveAt(epochMillis);
        clock = Math.max(clock, epochMillis);
        // First, so that the aggregates go into the file of their own time.
        endIntervalIfDue(clock);
        next.advanceTo(epochMillis);
    }

    @Override
    public void realTime() {
        next.realTime();
    }

    @Override
    public int maxMessage() {
        return next.maxMessage();
    }

    @Override
    public synchronized void withdraw(Template template) {
        aggregation.forget(template);
        next.withdraw(template);
    }

    /** Passes the call on. Aggregates whose interval has not ended stay. */
    @Override
    public synchronized void flush() {
        endIntervalIfDue(now());
        next.flush();
    }

    /** The counters of the exporter behind this stage, whose records are aggregates. */
    @Override
    public ExportCounters counters() {
        return next.counters();
    }

    /** The counters of this stage so far, which are final after {@link #close}. */
    public AggregationCounters aggregationCounters() {
        long unmatched = unmatchedFlows;
        return new AggregationCounters(flows, unmatched, aggregation.exported(), aggregation.exportedEarly());
    }

    @Override
    public synchronized void close() throws IOException {
        if (closed) {
            return;
        }
        closed = true;
        try (next) {
            aggregation.exportAll();
        } catch (UncheckedIOException e) {
            throw new IOException(
                    e.getCause() == null ? e.getMessage() : e.getCause().getMessage(), e);
        }
        aggregation.warnOfIdleRules();
    }

    private long now() {
        return clock == NO_CLOCK ? System.currentTimeMillis() : clock;
    }

    private void endIntervalIfDue(long now) {
        if (gathering && now - intervalStart >= intervalMillis) {
            gathering = false;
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

        /** Sets how many aggregates all rules may hold together before these leave early. The default is 1,048,576. */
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
