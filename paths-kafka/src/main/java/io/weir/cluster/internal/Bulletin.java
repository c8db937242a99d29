package io.weir.cluster.internal;

import io.weir.api.Deadline;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.IntegerSerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.jspecify.annotations.Nullable;

/**
 * How an instance talks to the others, outside Kafka Streams. It reads the whole topic of the intervals, in no group,
 * for a page and for the engines' answers to a flush. It writes there what the others' pages should show too.
 */
final class Bulletin implements AutoCloseable {
    private static final String WARNING = "warning";
    private static final String FINDINGS = "findings";
    private static final Duration FINDINGS_PERIOD = Duration.ofSeconds(3);
    private static final Duration PATIENCE = Duration.ofSeconds(1);

    private final ClusterTopics topics;
    private final @Nullable ClusterView view;
    private final KafkaConsumer<String, byte[]> consumer;
    private final KafkaProducer<byte[], byte[]> producer;
    private final IntervalPieces pieces = new IntervalPieces();
    private final Queue<String> warnings = new ArrayBlockingQueue<>(100);

    /** The answers that are awaited. */
    private final Set<String> unanswered = new HashSet<>();

    private long lastAnswer;
    private Deadline nextFindings = Deadline.after(Duration.ZERO);

    Bulletin(ClusterTopics topics, Map<String, Object> clientSettings, @Nullable ClusterView view) {
        this.topics = topics;
        this.view = view;
        Map<String, Object> settings = new HashMap<>(clientSettings);
        settings.remove("group.instance.id");
        settings.putAll(Map.of(
                "auto.offset.reset", "earliest",
                "enable.auto.commit", "false",
                "isolation.level", "read_committed",
                "max.block.ms", "5000"));
        consumer = new KafkaConsumer<>(settings, new StringDeserializer(), new ByteArrayDeserializer());
        producer = new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer());
    }

    /** Begins to read, unless it does already. */
    void readFrom(long offset) {
        if (consumer.assignment().isEmpty()) {
            TopicPartition partition = new TopicPartition(topics.intervals(), 0);
            consumer.assign(List.of(partition));
            consumer.seek(partition, Math.max(0, offset));
        }
    }

    /** Any thread may call it. */
    void share(String warning) {
        if (view != null) {
            warnings.offer(warning);
        }
    }

    /** Does not wait. */
    void poll() {
        if (consumer.assignment().isEmpty()) {
            return;
        }
        for (ConsumerRecord<String, byte[]> record : consumer.poll(Duration.ZERO)) {
            if (unanswered.remove(record.key())) {
                lastAnswer = record.offset();
            } else if (view != null) {
                show(view, record);
            }
        }
        for (String text = warnings.poll(); text != null; text = warnings.poll()) {
            post(WARNING, text.getBytes(StandardCharsets.UTF_8));
        }
        if (nextFindings.hasPassed()) {
            postFindings();
        }
    }

    private void show(ClusterView page, ConsumerRecord<String, byte[]> record) {
        if (record.key().equals(WARNING)) {
            page.warn(new String(record.value(), StandardCharsets.UTF_8));
        } else if (record.key().equals(FINDINGS)) {
            page.learn(record.value());
        } else if (pieces.add(record)) {
            page.accept(pieces.whole());
        }
    }

    void postFindings() {
        nextFindings = Deadline.after(FINDINGS_PERIOD);
        if (view != null) {
            view.findings().forEach(part -> post(FINDINGS, part));
        }
    }

    private void post(String key, byte[] value) {
        var unused =
                producer.send(new ProducerRecord<>(topics.intervals(), 0, key.getBytes(StandardCharsets.UTF_8), value));
    }

    /** Has each engine give what is open, once it has taken the shares that are in its partition now. */
    void askToFlush(int engines, long token) {
        try (IntegerSerializer keys = new IntegerSerializer()) {
            for (int engine = 0; engine < engines; engine++) {
                unanswered.add(MergingStep.answer(token, engine));
                var unused = producer.send(new ProducerRecord<>(
                        topics.shares(), engine, keys.serialize("", engine), MatchingStep.flush(token)));
            }
        }
    }

    boolean isAnswered() {
        return unanswered.isEmpty();
    }

    /** The offset of the last answer, before which lie all the intervals that were open. */
    long lastAnswer() {
        return lastAnswer;
    }

    @Override
    public void close() {
        producer.close(PATIENCE);
        consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
}
