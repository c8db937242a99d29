package io.weir.metering.aggregate;

import static io.weir.api.Iana.PACKET_DELTA_COUNT;
import static io.weir.metering.aggregate.Feed.send;
import static io.weir.metering.aggregate.Feed.template;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.weir.api.DataRecord;
import io.weir.api.Exporter;
import io.weir.api.Template;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

/** Time and confirmation, as an aggregator passes them along. */
class AggregatorChainTest {
    private static final Template FLOW = template(PACKET_DELTA_COUNT);

    private final List<String> calls = new ArrayList<>();
    private final List<CompletableFuture<Boolean>> questions = new ArrayList<>();
    private final Aggregator.Builder sum = Aggregator.builder(
            Rules.builder().rule("sum").aggregate(PACKET_DELTA_COUNT).build());
    private final Exporter next = new Exporter() {
        @Override
        public boolean export(DataRecord record) {
            return calls.add("sum " + record.unsigned(0));
        }

        @Override
        public void stepTo(long epochMillis) {
            calls.add("step " + epochMillis);
        }

        @Override
        public CompletionStage<Boolean> confirm() {
            questions.add(new CompletableFuture<>());
            return questions.get(questions.size() - 1);
        }
    };

    @Test
    void aStepEndsTheIntervalAndTheNextOneFollowsTheNewTime() {
        Aggregator aggregator = sum.build(next);
        aggregator.advanceTo(3_600_000);
        send(aggregator.newWriter(), FLOW, "1");
        aggregator.stepTo(0);
        send(aggregator.newWriter(), FLOW, "2");
        aggregator.advanceTo(60_000);

        assertThat(calls).containsExactly("sum 1", "step 0", "sum 2");
    }

    @Test
    void soDoesAStepOfTheSystemsClock() {
        AtomicLong time = new AtomicLong(3_600_000);
        sum.systemClock = time::get;
        Aggregator aggregator = sum.build(next);
        send(aggregator.newWriter(), FLOW, "1");
        time.set(0);
        send(aggregator.newWriter(), FLOW, "2");
        time.set(60_000);
        aggregator.flush();

        assertThat(calls).containsExactly("sum 1", "sum 2");
    }

    @Test
    void aFlowIsConfirmedOnlyWhenItsAggregateIs() {
        Aggregator aggregator = sum.build(next);
        aggregator.advanceTo(0);
        send(aggregator.newWriter(), FLOW, "1");
        CompletableFuture<Boolean> answer = aggregator.confirm().toCompletableFuture();
        assertThat(calls).isEmpty();
        assertThat(questions).isEmpty();

        aggregator.advanceTo(60_000);
        assertThat(answer).isNotDone();
        questions.get(0).complete(true);
        assertThat(answer).isCompletedWithValue(true);
    }

    @Test
    void aLossIsAlsoToldToWhoeverAsksAfterTheAggregateHasLeft() {
        Aggregator aggregator = sum.build(next);
        aggregator.advanceTo(0);
        send(aggregator.newWriter(), FLOW, "1");
        CompletableFuture<Boolean> before = aggregator.confirm().toCompletableFuture();
        send(aggregator.newWriter(), FLOW, "1");
        aggregator.advanceTo(60_000);
        CompletableFuture<Boolean> after = aggregator.confirm().toCompletableFuture();
        questions.get(0).complete(false);
        questions.get(1).complete(true);

        assertThat(before).isCompletedWithValue(false);
        assertThat(after).isCompletedWithValue(false);
    }

    @Test
    void aFlowWhoseAggregateIsRefusedIsNotConfirmed() throws IOException {
        Aggregator aggregator = sum.build(record -> false);
        send(aggregator.newWriter(), FLOW, "1");
        CompletableFuture<Boolean> answer = aggregator.confirm().toCompletableFuture();
        aggregator.close();

        assertThat(answer).isCompletedWithValue(false);
    }

    @Test
    void aggregatesThatAFailedDestinationCannotTakeAreCountedAndNotConfirmed() {
        Aggregator aggregator = sum.build(record -> {
            throw new UncheckedIOException(new IOException("disk full"));
        });
        send(aggregator.newWriter().domain(1), FLOW, "1");
        send(aggregator.newWriter().domain(2), FLOW, "1");
        CompletableFuture<Boolean> answer = aggregator.confirm().toCompletableFuture();

        assertThatThrownBy(aggregator::close).hasMessage("disk full");
        assertThat(answer).isCompletedWithValue(false);
        assertThat(aggregator.counters().notSentRecords()).isEqualTo(2);
    }
}
