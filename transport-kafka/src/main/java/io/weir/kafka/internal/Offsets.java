package io.weir.kafka.internal;

import io.weir.api.Deadline;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/** Follows offsets from the reading of their records to the exporter's word that these are safe. For any thread. */
final class Offsets {
    private static final long LOOK_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

    private record Question(Map<TopicPartition, OffsetAndMetadata> offsets, CompletableFuture<Boolean> answer) {}

    private final BooleanSupplier stopping;
    private final Map<TopicPartition, OffsetAndMetadata> unasked = new HashMap<>();
    private final Deque<Question> open = new ArrayDeque<>();

    /** Some record before each of these was lost on its way. */
    private final Map<TopicPartition, OffsetAndMetadata> doubtful = new HashMap<>();

    private final Map<TopicPartition, OffsetAndMetadata> safe = new HashMap<>();

    Offsets(BooleanSupplier stopping) {
        this.stopping = stopping;
    }

    /** Notes where reading began. A new group that commits nothing might begin later next time. */
    synchronized void began(TopicPartition partition, OffsetAndMetadata first) {
        safe.put(partition, first);
    }

    /** Notes that all before this offset has been handed to the exporter. */
    synchronized void read(TopicPartition partition, OffsetAndMetadata next) {
        unasked.put(partition, next);
    }

    synchronized boolean needsAsking() {
        return !unasked.isEmpty();
    }

    /** Takes the exporter's answer for all that has been read. */
    synchronized void asked(CompletionStage<Boolean> answer) {
        open.add(new Question(
                new HashMap<>(unasked), answer.exceptionally(failure -> false).toCompletableFuture()));
        unasked.clear();
    }

    /** The offsets that may be committed. */
    synchronized Map<TopicPartition, OffsetAndMetadata> safe() {
        settle();
        return Map.copyOf(safe);
    }

    synchronized void committed(Map<TopicPartition, OffsetAndMetadata> offsets) {
        offsets.forEach(safe::remove);
    }

    /** Whether the group would read any record again that has been read here. */
    synchronized boolean anyUncommitted() {
        return !(unasked.isEmpty() && open.isEmpty() && doubtful.isEmpty() && safe.isEmpty());
    }

    /** Forgets the partitions that belong to other members. */
    synchronized void retain(Collection<TopicPartition> ours) {
        unasked.keySet().retainAll(ours);
        open.forEach(question -> question.offsets.keySet().retainAll(ours));
        doubtful.keySet().retainAll(ours);
        safe.keySet().retainAll(ours);
    }

    /** Waits until all has been read and has its answer, unless the caller gives up first. */
    synchronized void awaitAnswers(Deadline deadline, BooleanSupplier allRead, BooleanSupplier givenUp)
            throws InterruptedException {
        settle();
        while (!(allRead.getAsBoolean() && open.isEmpty() && unasked.isEmpty())
                && !givenUp.getAsBoolean()
                && !deadline.hasPassed()) {
            TimeUnit.NANOSECONDS.timedWait(this, LOOK_NANOS);
            settle();
        }
    }

    /**
     * While the source runs, an exporter waits rather than drops. So if it loses records and then delivers later ones,
     * a destination has refused them for good. They are counted there, and must not hold the group back for ever.
     */
    private void settle() {
        while (!open.isEmpty() && open.element().answer.isDone()) {
            Question question = open.remove();
            boolean cutOff = !doubtful.isEmpty() && stopping.getAsBoolean();
            doubtful.putAll(question.offsets);
            if (question.answer.join() && !cutOff) {
                safe.putAll(doubtful);
                doubtful.clear();
            }
        }
    }
}
