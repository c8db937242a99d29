package io.weir.metering.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.weir.api.Deadline;
import io.weir.testing.Await;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class HandoffTest {
    @Test
    void aBatchStaysWithItsProducerIfNoneCanBeMadeInItsPlace() {
        AtomicInteger taken = new AtomicInteger();
        Supplier<Object> none = () -> {
            throw new OutOfMemoryError("of the test");
        };
        Handoff<Object> ring = new Handoff<>("test", 4, none, batch -> taken.incrementAndGet());

        assertThatThrownBy(() -> ring.offer(new Object())).isInstanceOf(OutOfMemoryError.class);
        assertThat(ring.offerEnd()).isTrue();
        Await.until("the thread to end", ring::awaitEnd);

        assertThat(taken).hasValue(0);
    }

    /** Each batch is offered just as the thread goes to sleep, and no later one comes that would wake it. */
    @Test
    void theThreadNeverSleepsOnABatch() {
        AtomicInteger offered = new AtomicInteger();
        AtomicInteger taken = new AtomicInteger();
        AtomicInteger overslept = new AtomicInteger();
        Handoff<Object> ring = new Handoff<>("test", 4, Object::new, new Handoff.Worker<>() {
            @Override
            public void take(Object batch) {
                taken.incrementAndGet();
            }

            @Override
            public void idle() {
                overslept.addAndGet(offered.get() - taken.get());
            }
        });

        // A signal is missed about once in 100,000 batches, if it can be.
        Deadline enough = Deadline.after(Duration.ofSeconds(4));
        for (int i = 1; !enough.hasPassed() && overslept.get() == 0; i++) {
            for (int wait = i % 16; wait > 0; wait--) {
                Thread.onSpinWait();
            }
            assertThat(ring.offer(new Object())).isNotNull();
            offered.set(i);
            while (taken.get() < i) {
                Thread.onSpinWait();
            }
        }

        assertThat(ring.offerEnd()).isTrue();
        assertThat(overslept).hasValue(0);
    }
}
