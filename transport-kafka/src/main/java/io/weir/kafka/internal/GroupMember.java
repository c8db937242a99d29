package io.weir.kafka.internal;

import io.weir.api.Deadline;
import io.weir.api.Destination;
import io.weir.collector.IpfixReader;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.CommitFailedException;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RebalanceInProgressException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.WakeupException;

/**
 * Reads a topic into a reader. The consumer has a thread of its own, because an exporter may keep the reader waiting
 * for hours, and a group gives up a member that does not poll. That thread pauses the partitions meanwhile.
 */
public final class GroupMember {
    private static final Duration TICK = Duration.ofMillis(100);
    private static final Duration GOODBYE = Duration.ofSeconds(5);

    /** Each question makes the destinations flush. */
    private static final Duration BETWEEN_QUESTIONS = Duration.ofMillis(250);

    private final Destination topic;
    private final Consumer<byte[], byte[]> consumer;
    private final Offsets offsets = new Offsets(this::isStopped);
    private final BlockingQueue<Fetch> fetches = new LinkedBlockingQueue<>();
    private volatile boolean stopped;

    // Of the consumer's thread.
    private final Map<TopicPartition, OffsetAndMetadata> fetchedUpTo = new HashMap<>();
    private CompletableFuture<Void> latestTaken = CompletableFuture.completedFuture(null);
    private CompletableFuture<Void> latestRead = CompletableFuture.completedFuture(null);

    private record Fetch(
            ConsumerRecords<byte[], byte[]> records, CompletableFuture<Void> taken, CompletableFuture<Void> read) {}

    public GroupMember(Destination topic, Consumer<byte[], byte[]> consumer) {
        this.topic = topic;
        this.consumer = consumer;
    }

    /** Reads on the calling thread until it is stopped or interrupted. */
    public void run(IpfixReader reader) {
        reader.unending();
        CompletableFuture<Void> polling = CompletableFuture.runAsync(this::poll, task -> {
            Thread thread = new Thread(task, "weir-poll " + topic);
            thread.setDaemon(true);
            thread.start();
        });
        try {
            read(reader, polling);
        } finally {
            stop();
            polling.exceptionally(failure -> null).join();
        }
        try {
            polling.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
        commitOnLeaving(Deadline.after(GOODBYE));
    }

    public void stop() {
        stopped = true;
        consumer.wakeup();
    }

    /** Commits what has become safe since {@link #run} returned, and leaves the group. */
    public void leave() {
        stopped = true;
        // An interrupted client would not finish closing.
        boolean interrupted = Thread.interrupted();
        Deadline deadline = Deadline.after(GOODBYE);
        try {
            offsets.awaitAnswers(Deadline.after(GOODBYE.dividedBy(2)), () -> true, () -> false);
            commitOnLeaving(deadline);
        } catch (InterruptedException e) {
            interrupted = true;
        } finally {
            giveUpOffsets();
            consumer.close(CloseOptions.timeout(Duration.ofNanos(deadline.remainingNanos())));
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private boolean isStopped() {
        return stopped;
    }

    private void read(IpfixReader reader, CompletableFuture<Void> polling) {
        Deadline nextQuestion = Deadline.after(Duration.ZERO);
        try {
            while (!stopped && !polling.isDone()) {
                Fetch fetch = fetches.poll(TICK.toNanos(), TimeUnit.NANOSECONDS);
                if (fetch != null) {
                    read(fetch, reader);
                }
                reader.flush();
                if (nextQuestion.hasPassed() && offsets.needsAsking()) {
                    offsets.asked(reader.confirm());
                    nextQuestion = Deadline.after(BETWEEN_QUESTIONS);
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        offsets.asked(reader.confirm());
    }

    private void read(Fetch fetch, IpfixReader reader) {
        fetch.taken.complete(null);
        for (TopicPartition partition : fetch.records.partitions()) {
            for (ConsumerRecord<byte[], byte[]> record : fetch.records.records(partition)) {
                if (stopped) {
                    return;
                }
                byte[] message = record.value();
                if (message != null) {
                    IpfixReader.Session session = reader.newSession(
                            topic + " partition " + record.partition() + " offset " + record.offset());
                    session.read(message, 0, message.length);
                    session.close();
                }
                offsets.read(partition, new OffsetAndMetadata(record.offset() + 1, record.leaderEpoch(), ""));
            }
        }
        // These lie past a transaction's markers too.
        fetch.records.nextOffsets().forEach(offsets::read);
        fetch.read.complete(null);
    }

    private void poll() {
        try {
            consumer.subscribe(List.of(topic.path()), new Handover());
            while (!stopped) {
                boolean wanted = happensSoon(latestTaken);
                if (wanted) {
                    consumer.resume(consumer.paused());
                } else {
                    consumer.pause(consumer.assignment());
                }
                handOver(consumer.poll(wanted ? TICK : Duration.ZERO));
                commit(topic.timeout());
            }
        } catch (WakeupException e) {
            stopped = true;
        }
    }

    private void handOver(ConsumerRecords<byte[], byte[]> records) {
        if (!records.nextOffsets().isEmpty()) {
            for (TopicPartition partition : records.partitions()) {
                if (!fetchedUpTo.containsKey(partition)) {
                    offsets.began(
                            partition,
                            new OffsetAndMetadata(
                                    records.records(partition).get(0).offset()));
                }
            }
            fetchedUpTo.putAll(records.nextOffsets());
            latestTaken = new CompletableFuture<>();
            latestRead = new CompletableFuture<>();
            fetches.add(new Fetch(records, latestTaken, latestRead));
        }
    }

    private static boolean happensSoon(CompletableFuture<Void> event) {
        return event.isDone()
                || event.thenApply(nothing -> true)
                        .completeOnTimeout(false, TICK.toNanos(), TimeUnit.NANOSECONDS)
                        .join();
    }

    /** What cannot be committed is tried again later. */
    private void commit(Duration patience) {
        offsets.retain(fetchedUpTo.keySet());
        Map<TopicPartition, OffsetAndMetadata> safe = offsets.safe();
        try {
            if (!safe.isEmpty()) {
                consumer.commitSync(safe, patience);
                offsets.committed(safe);
            }
        } catch (RetriableException | RebalanceInProgressException | CommitFailedException e) {
            System.getLogger("io.weir.kafka").log(System.Logger.Level.DEBUG, "cannot commit yet", e);
        }
    }

    private void commitOnLeaving(Deadline deadline) {
        boolean interrupted = Thread.interrupted();
        try {
            commit(Duration.ofNanos(deadline.remainingNanos()));
        } catch (WakeupException e) {
            commitOnLeaving(deadline);
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private void giveUpOffsets() {
        if (offsets.anyUncommitted()) {
            Clients.warn(topic, "the latest offsets are not committed, so the group will read those records again");
        }
        fetchedUpTo.clear();
        offsets.retain(List.of());
    }

    /** Tells the group how far we came, before another member takes over. */
    private final class Handover implements ConsumerRebalanceListener {
        @Override
        public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
            try {
                offsets.awaitAnswers(Deadline.after(topic.timeout()), latestRead::isDone, () -> stopped);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
            if (!stopped) {
                commit(topic.timeout());
            }
        }

        @Override
        public void onPartitionsLost(Collection<TopicPartition> partitions) {
            giveUpOffsets();
        }

        /** A partition that comes back goes on where it was, which may be past its committed offset. */
        @Override
        public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
            fetchedUpTo.keySet().retainAll(consumer.assignment());
            for (TopicPartition partition : partitions) {
                OffsetAndMetadata next = fetchedUpTo.get(partition);
                if (next != null) {
                    consumer.seek(partition, next);
                }
            }
        }
    }
}
