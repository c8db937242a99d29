package io.weir.metering.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.api.Deadline;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class HandoffTest {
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
