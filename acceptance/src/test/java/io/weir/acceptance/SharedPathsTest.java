package io.weir.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.testing.Await;
import io.weir.testing.Broker;
import io.weir.testing.Journeys;
import io.weir.testing.Program;
import io.weir.testing.Weir;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Several instances of {@code weir paths} on a real broker. */
class SharedPathsTest {
    private static final List<String> QUICK_START = List.of("-Xmx512m", "-XX:TieredStopAtLevel=1");

    @TempDir
    Path folder;

    @Test
    void instancesThatAreKilledOrStoppedGiveWhatASingleRunDoes() throws Exception {
        Journeys chain = Journeys.chain(24_000, 5000);
        // This path dies early, so that only the route in the checkpoint tells that its packets are lost.
        for (int n = 0; n < 1100; n++) {
            byte[] packet = Journeys.udp("203.0.113.1", "203.0.113.2", 7, n, 12);
            chain.see("a", Journeys.SECOND + n * 100_000L, packet);
            chain.travel("a", "b", Journeys.SECOND + n * 100_000L, n < 50 ? 3000 : -1, packet);
        }
        List<Path> captures = chain.write(folder);
        List<String> options = List.of("--json", "--window=2s", "--interval=5s", "--expect=a,b,c,d,e");
        List<String> single =
                Weir.run("paths", captures, options).succeeded().out().lines().toList();

        try (Broker broker = new Broker(folder)) {
            String staging = broker.topic("staging", 3, Map.of());
            String url = broker.topic("samples", 3, Map.of()) + "?session.timeout.ms=6000";
            try (Program one = Program.start(Weir.commandWith(QUICK_START, "paths", url, options));
                    Program other = Program.start(Weir.commandWith(QUICK_START, "paths", url, options))) {
                for (Path capture : captures) {
                    Program.run(Weir.commandWith(
                                    QUICK_START,
                                    "replay",
                                    capture,
                                    "--with=delay",
                                    "--active-timeout=2s",
                                    "--to",
                                    staging + "?max-message=8000"))
                            .succeeded();
                }
                List<ConsumerRecord<byte[], byte[]>> messages = read(broker, "staging", 3);

                forward(broker, messages, true);
                Await.until(
                        "the first intervals",
                        () -> (one.out() + other.out()).lines().count() >= 8 * 3);
                Program victim = one.out().isEmpty() ? other : one;
                Program survivor = victim == one ? other : one;
                Await.until("its output to be committed", () -> isCaughtUp(broker));
                String before = victim.out();
                victim.close();
                forward(broker, messages, false);
                Await.until("the rest", () -> (before + survivor.out()).lines().count() >= single.size());

                String after = survivor.terminate().succeeded().out();
                assertThat(before.lines().count()).isLessThan(single.size() * 2L / 3);
                assertThat((before + after).lines()).containsExactlyInAnyOrderElementsOf(single);
                assertThat(read(broker, "weir-paths-samples-results", 1))
                        .map(record -> new String(record.value(), StandardCharsets.UTF_8))
                        .containsExactlyElementsOf(single);
            }
            assertThat(stopInTurnAndAtOnce(staging, options)).containsExactlyInAnyOrderElementsOf(single);
        }
    }

    /** A point that never reports keeps every interval open, so that only the stop gives them. */
    private static List<String> stopInTurnAndAtOnce(String url, List<String> options) {
        List<String> command = Weir.commandWith(QUICK_START, "paths", url, options, "--expect=ghost", "--patience=1h");
        try (Program first = Program.start(command);
                Program second = Program.start(command);
                Program third = Program.start(command)) {
            List.of(first, second, third).forEach(instance -> instance.awaitOutput("listening on"));
            Program.Result early = first.terminate().succeeded();
            assertThat(early.out()).isEmpty();
            assertThat(early.err()).contains("left the open intervals to another instance");

            Program.run("kill", second.process().pid(), third.process().pid()).succeeded();
            return (second.terminate().succeeded().out()
                            + third.terminate().succeeded().out())
                    .lines()
                    .toList();
        }
    }

    /** Sends on the first two thirds of each point's messages, or the rest. */
    private static void forward(Broker broker, List<ConsumerRecord<byte[], byte[]>> messages, boolean early) {
        try (KafkaProducer<byte[], byte[]> producer = new KafkaProducer<>(
                Map.of("bootstrap.servers", broker.address()), new ByteArraySerializer(), new ByteArraySerializer())) {
            for (ConsumerRecord<byte[], byte[]> message : messages) {
                long exportTime = ByteBuffer.wrap(message.value()).getInt(4) * Journeys.SECOND;
                if ((exportTime < Journeys.EPOCH_MICROS + 80 * Journeys.SECOND) == early) {
                    var unused = producer.send(new ProducerRecord<>("samples", message.key(), message.value()));
                }
            }
        }
    }

    /** Whether nothing was printed that its instance has not yet committed. */
    private static boolean isCaughtUp(Broker broker) throws Exception {
        List<ConsumerRecord<byte[], byte[]>> intervals = read(broker, "weir-paths-samples-intervals", 1);
        try (Admin admin = broker.admin()) {
            return admin
                    .listConsumerGroupOffsets("weir-paths-samples-output")
                    .partitionsToOffsetAndMetadata()
                    .get()
                    .values()
                    .stream()
                    .anyMatch(committed -> committed.offset()
                            > intervals.get(intervals.size() - 1).offset());
        }
    }

    private static List<ConsumerRecord<byte[], byte[]>> read(Broker broker, String topic, int partitions) {
        Map<String, Object> settings = Map.of(
                "bootstrap.servers",
                broker.address(),
                "isolation.level",
                "read_committed",
                "auto.offset.reset",
                "earliest");
        List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
        try (KafkaConsumer<byte[], byte[]> consumer =
                new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer())) {
            List<TopicPartition> all = IntStream.range(0, partitions)
                    .mapToObj(n -> new TopicPartition(topic, n))
                    .toList();
            consumer.assign(all);
            Map<TopicPartition, Long> ends = consumer.endOffsets(all);
            while (all.stream().anyMatch(partition -> consumer.position(partition) < ends.get(partition))) {
                consumer.poll(Duration.ofMillis(100)).forEach(records::add);
            }
        }
        return records;
    }
}
