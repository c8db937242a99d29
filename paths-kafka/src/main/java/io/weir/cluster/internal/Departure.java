package io.weir.cluster.internal;

import io.weir.api.Deadline;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.common.TopicPartition;

/**
 * What an instance does when it is stopped. If another goes on, it leaves the open intervals to that one. If none does,
 * it works off the input up to now, and has them given.
 *
 * <p>It finds out by leaving the followers' group. The group is stable again only when all other members have answered
 * or timed out, so one that was just killed is not trusted. Of several that stop at once, the last to leave finds it
 * empty. Any number may flush, as the engines give an interval only once.
 */
final class Departure {
    private static final long LOOK_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    /** What of the time to stop is kept for closing the clients. */
    private static final Duration CLOSING = Duration.ofSeconds(3);

    /** One round of an instance's work. */
    @FunctionalInterface
    interface Turn {
        void take() throws IOException;
    }

    @FunctionalInterface
    private interface Condition {
        boolean holds() throws IOException;
    }

    private final ClusterTopics topics;
    private final IntervalFollower follower;
    private final Bulletin bulletin;
    private final Deadline deadline;
    private final Turn turn;

    Departure(ClusterTopics topics, IntervalFollower follower, Bulletin bulletin, Deadline stop, Turn turn) {
        this.topics = topics;
        this.follower = follower;
        this.bulletin = bulletin;
        this.turn = turn;
        long left = stop.remainingNanos();
        deadline = Deadline.after(Duration.ofNanos(left - Math.min(left / 4, CLOSING.toNanos())));
        topics.answerBy(deadline);
    }

    /** Returns false if it has left the open intervals to another instance. */
    boolean flushIfLast(int engines) throws IOException {
        await(() -> follower.hasJoined() && follower.isCommitted());
        if (anotherGoesOn()) {
            bulletin.postFindings();
            return false;
        }
        Map<TopicPartition, Long> input = topics.ends(topics.input);
        await(() -> topics.hasRead(topics.group, input) && topics.partitions(topics.shares()) > 0);
        bulletin.postFindings();
        bulletin.readFrom(topics.committed(topics.followers()).getOrDefault(follower.partition(), 0L));
        bulletin.askToFlush(engines, ThreadLocalRandom.current().nextLong(1, Long.MAX_VALUE));
        await(bulletin::isAnswered);
        await(() -> topics.hasRead(topics.followers(), Map.of(follower.partition(), bulletin.lastAnswer() + 1)));
        return true;
    }

    private boolean anotherGoesOn() throws IOException {
        String self = follower.memberId();
        if (topics.members().ids().equals(List.of(self))) {
            return false;
        }
        follower.leave();
        while (true) {
            ClusterTopics.Members members = topics.members();
            if (members.ids().isEmpty()) {
                follower.join();
                return false;
            } else if (members.stable() && !members.ids().contains(self)) {
                return true;
            }
            requireTime();
            bulletin.poll();
            LockSupport.parkNanos(LOOK_NANOS);
        }
    }

    private void await(Condition condition) throws IOException {
        while (!condition.holds()) {
            requireTime();
            turn.take();
        }
    }

    private void requireTime() throws IOException {
        if (deadline.hasPassed()) {
            throw new IOException("the time to stop is over; raise --flush-timeout");
        }
    }
}
