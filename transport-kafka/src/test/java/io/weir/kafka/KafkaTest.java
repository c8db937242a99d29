package io.weir.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.weir.api.DataRecord;
import io.weir.api.Deadline;
import io.weir.api.Exporter;
import io.weir.api.Iana;
import io.weir.api.ListSemantic;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.collector.IpfixReader;
import io.weir.encoder.IpfixExporter;
import io.weir.metering.aggregate.Aggregator;
import io.weir.metering.aggregate.Rules;
import io.weir.testing.Await;
import io.weir.testing.Broker;
import io.weir.testing.Needs;
import io.weir.testing.Program;
import io.weir.transport.Transports;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.MemberDescription;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KafkaTest {
    private static final Template ITEM =
            Template.builder().field(Iana.OCTET_DELTA_COUNT).build();
    private static final Template FLOW = Template.builder()
            .field(Iana.FLOW_ID)
            .field(Iana.SUB_TEMPLATE_LIST)
            .fixed(Iana.PROTOCOL_IDENTIFIER, value -> value.unsigned(17))
            .build();

    @TempDir
    static Path folder;

    private static Broker broker;

    @BeforeAll
    static void startBroker() throws IOException {
        broker = new Broker(folder);
    }

    @AfterAll
    static void stopBroker() {
        broker.close();
    }

    @Test
    void twoConsumersReadExactlyTheTotalsThoughTheBrokerIsKilledDuringTheExport() throws Exception {
        String url = broker.topic("restart", 4, Map.of());
        Member first = new Member(url + "?group.id=pair");
        Member second = new Member(url + "?group.id=pair");
        try (first;
                second;
                Admin admin = broker.admin()) {
            Await.until("both to be given partitions", () -> membersWithPartitions(admin, "pair") == 2);
            Exporter exporter = IpfixExporter.builder()
                    .to(Transports.open(url + "?max-message=2000&batch.size=4000&retry=1s"))
                    .closeTimeout(Duration.ofMinutes(2))
                    .build();
            try (exporter) {
                write(exporter, 0, 20_000);
                Await.until("records", () -> !first.flows.isEmpty() && !second.flows.isEmpty());
                write(exporter, 20_000, 40_000);
                broker.close();
                FutureTask<Void> duringTheOutage = new FutureTask<>(() -> write(exporter, 40_000, 60_000), null);
                new Thread(duringTheOutage).start();
                broker.start();
                duringTheOutage.get(2, TimeUnit.MINUTES);
            }
            assertThat(exporter.counters().notSentRecords()).isZero();
            Await.until("all records", () -> first.flows.size() + second.flows.size() >= 60_000);
        }
        assertThat(Stream.concat(first.flows.stream(), second.flows.stream())
                        .sorted()
                        .toList())
                .isEqualTo(LongStream.range(0, 60_000).boxed().toList());
    }

    @Test
    void anOutageThatOutlastsTheClientLosesNothing() throws Exception {
        String url = broker.topic("frozen", 1, Map.of());
        try (Exporter exporter = IpfixExporter.to(Transports.open(url + "?timeout=500ms&retry=100ms"))) {
            write(exporter, 0, 100);
            Await.until(
                    "a delivery",
                    () -> exporter.counters().destinations().get(0).sentRecords() == 100);
            broker.signal("STOP");
            try {
                write(exporter, 100, 200);
                Await.until(
                        "a failure",
                        () -> !exporter.counters().destinations().get(0).connected());
            } finally {
                broker.signal("CONT");
            }
        }
        Queue<Long> flows = new ConcurrentLinkedQueue<>();
        IpfixReader reader = IpfixReader.to(record -> take(record, flows));
        for (byte[] value : values("frozen")) {
            reader.read(value);
        }
        assertThat(flows).hasSameElementsAs(LongStream.range(0, 200).boxed().toList());
    }

    @Test
    void aGroupGoesOnWhereItsLastMemberStopped() throws Exception {
        String url = broker.topic("resumed", 1, Map.of());
        for (long start : new long[] {0, 100}) {
            export(url, start, start + 100);
            try (Member member = new Member(url)) {
                Await.until("records", () -> member.flows.size() >= 100);
                assertThat(member.flows)
                        .containsExactlyElementsOf(
                                LongStream.range(start, start + 100).boxed().toList());
            }
        }
    }

    @Test
    void eachKafkaRecordIsOneMessageThatIpfixDumpDecodesAlone() throws Exception {
        String ipfixDump = Needs.tool("ipfixDump");
        export(broker.topic("alone", 1, Map.of()) + "?max-message=400", 0, 100);
        List<byte[]> values = values("alone");
        assertThat(values).hasSizeGreaterThan(5);
        long flows = 0;
        for (byte[] value : values) {
            assertThat(value.length).isLessThanOrEqualTo(400);
            Path file = Files.write(folder.resolve("value.ipfix"), value);
            Program.Result dump = Program.run(ipfixDump, "--in", file).succeeded();
            assertThat(dump.err()).isEmpty();
            assertThat(dump.out()).contains("1 Messages", "sequence number: 0 ", "protocolIdentifier : 17");
            flows +=
                    dump.out().lines().filter(line -> line.contains("flowId :")).count();
        }
        assertThat(flows).isEqualTo(100);
    }

    @Test
    void jsonIsOneObjectForEachRecordWithItsFixedValues() throws Exception {
        export(broker.topic("json", 1, Map.of()) + "?format=json&max-message=400", 0, 100);
        List<byte[]> values = values("json");
        assertThat(values).hasSize(100);
        for (int i = 0; i < 100; i++) {
            assertThat(new String(values.get(i), UTF_8).replace(" ", ""))
                    .startsWith("{\"@domain\":1,")
                    .contains("\"flowId\":" + i + ",", "{\"octetDeltaCount\":" + i + "}", "\"protocolIdentifier\":17")
                    .endsWith("}");
        }
    }

    @ParameterizedTest
    @CsvSource({"by-broker, max.request.size=1000000", "by-client, max.request.size=3000", "as-json, format=json"})
    void aMessageThatIsTooLargeIsCountedAndItsNeighboursArriveOnce(String topic, String setting) throws Exception {
        String url = broker.topic(topic, 1, Map.of("max.message.bytes", "3000"));
        Template large = Template.builder().field(Iana.INTERFACE_DESCRIPTION).build();
        Exporter exporter = IpfixExporter.to(Transports.open(url + "?max-message=5000&" + setting));
        try (exporter) {
            exporter.realTime();
            for (int id = 0; id < 60; id += 20) {
                write(exporter, id, id + 10);
                // Too long to share an IPFIX message with ten flows, but not with one.
                exporter.newWriter().begin(large).string("x".repeat(4900)).commit();
                write(exporter, id + 10, id + 20);
            }
        }
        List<Long> arrived = new ArrayList<>();
        for (byte[] value : values(topic)) {
            if (value[0] == '{') {
                arrived.add(Long.valueOf(new String(value, UTF_8).replaceAll(".*\"flowId\":(\\d+).*", "$1")));
            } else {
                IpfixReader.to(record -> take(record, arrived)).read(value);
            }
        }
        assertThat(arrived).isSorted().doesNotHaveDuplicates().contains(5L, 15L, 25L, 35L, 45L, 59L);
        assertThat(exporter.counters().destinations().get(0).sentRecords()).isEqualTo(arrived.size());
        assertThat(exporter.counters().notSentRecords()).isEqualTo(63 - arrived.size());
    }

    @Test
    void theKafkaRecordsOfOneExporterAreForwardedInItsDomain() throws Exception {
        String url = broker.topic("one-domain", 1, Map.of());
        export(url + "?max-message=400", 0, 100);
        Queue<Long> domains = new ConcurrentLinkedQueue<>();
        try (Member member = new Member(url + "?group.id=domains", record -> domains.add(record.domain()))) {
            Await.until("all records", () -> member.reader.counters().records() >= 100);
        }
        assertThat(values("one-domain")).hasSizeGreaterThan(5);
        assertThat(domains).hasSize(100).containsOnly(1L);
    }

    @Test
    void readingDoesNotCreateAMistypedTopic() throws Exception {
        try (Member member = new Member("kafka://" + broker.address() + "/mistyped?group.id=typo");
                Admin admin = broker.admin()) {
            Await.until("the group", () -> members(admin, "typo").size() == 1);
            // The broker creates topics in turn, so this one comes after any that the consumer asked for.
            export("kafka://" + broker.address() + "/made-by-a-producer", 0, 1);
            assertThat(admin.listTopics().names().get()).doesNotContain("mistyped");
            assertThat(member.flows).isEmpty();
        }
    }

    @ParameterizedTest
    @CsvSource({"queue, ''", "spool, &spool-size=1M&spool="})
    void whileACollectorIsDownTheConsumerWaitsAndAStopLosesNothing(String topic, String spool) throws Exception {
        int total = 300_000;
        String url = broker.topic(topic, 1, Map.of());
        export(url, 0, total);
        url += "?max.poll.interval.ms=1000&heartbeat.interval.ms=200&group.id=" + topic;
        String settings = "?retry=100ms" + (spool.isEmpty() ? "" : spool + folder.resolve("full"));
        Exporter down = IpfixExporter.to(Transports.open("tcp://127.0.0.1:" + closedPort() + settings));
        try (Member member = new Member(url, down);
                Admin admin = broker.admin()) {
            Await.until("records", () -> down.counters().records() > 0);
            List<MemberDescription> before = members(admin, topic);
            awaitStandstill(down, Duration.ofSeconds(2));
            assertThat(down.counters().records()).isLessThan(total);
            assertThat(down.counters().notSentRecords()).isZero();
            assertThat(members(admin, topic)).hasSize(1).isEqualTo(before);
            member.reader.stopBy(Deadline.after(Duration.ofMillis(200)));
            assertThatThrownBy(member::stop).hasMessageContaining("tcp://");
        }

        List<Long> spooled = new ArrayList<>();
        if (!spool.isEmpty()) {
            try (ServerSocket collector = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
                String back = "tcp://127.0.0.1:" + collector.getLocalPort() + settings;
                FutureTask<Void> sending = new FutureTask<>(() -> {
                    export(back, 0, 0);
                    return null;
                });
                new Thread(sending).start();
                try (Socket session = collector.accept()) {
                    IpfixReader.to(record -> take(record, spooled)).read(session.getInputStream(), "the spool");
                }
                sending.get(2, TimeUnit.MINUTES);
            }
            assertThat(spooled).isNotEmpty();
        }
        try (Member next = new Member(url)) {
            Await.until("the last record", () -> next.flows.contains(total - 1L));
            assertThat(Stream.concat(spooled.stream(), next.flows.stream())
                            .distinct()
                            .count())
                    .isEqualTo(total);
        }
    }

    @Test
    void flowsAreCommittedOnlyWhenTheirAggregateHasLeft() throws Exception {
        String url = broker.topic("aggregated", 1, Map.of());
        export(url, 0, 100);
        Queue<Long> counts = new ConcurrentLinkedQueue<>();
        Aggregator aggregator = Aggregator.builder(Rules.builder()
                        .rule("all")
                        .aggregate(Iana.DELTA_FLOW_COUNT)
                        .build())
                .interval(Duration.ofHours(1))
                .build(record -> counts.add(record.unsigned(record.indexOf(Iana.DELTA_FLOW_COUNT))));
        url += "?group.id=sums&heartbeat.interval.ms=100&timeout=1s";
        try (Admin admin = broker.admin()) {
            try (Member member = new Member(url + "&client.id=a", aggregator)) {
                Await.until("the flows", () -> aggregator.aggregationCounters().flows() == 100);
                // The partition is taken away and comes back, as the first by name gets it.
                try (Member second = new Member(url + "&client.id=b")) {
                    Await.until(
                            "a rebalance",
                            () -> members(admin, "sums").size() == 2 && membersWithPartitions(admin, "sums") == 1);
                    export("kafka://" + broker.address() + "/aggregated", 100, 101);
                    Await.until(
                            "one more", () -> aggregator.aggregationCounters().flows() > 100);
                    assertThat(committed(admin, "sums")).isZero();
                    member.stop();
                    assertThat(second.flows).isEmpty();
                }
            }
            assertThat(counts).containsExactly(101L);
            assertThat(committed(admin, "sums")).isEqualTo(values("aggregated").size());
        }
    }

    @Test
    void aMissingTopicIsNamed() throws IOException {
        Exporter exporter = IpfixExporter.to(Transports.open("kafka://" + broker.address() + "/absent?timeout=1s"));
        assertThatIOException().isThrownBy(exporter::close).withMessageContaining("Topic absent not present");
    }

    @Test
    void aClosedPortFailsAtOnceAndASpoolKeepsTheRecordsForTheNextRun() throws Exception {
        String nowhere = "kafka://127.0.0.1:" + closedPort() + "/spooled?timeout=1h";
        assertThatIOException().isThrownBy(() -> KafkaSource.open(nowhere)).withMessageContaining("cannot reach");

        String spool = "spool=" + folder.resolve("spool");
        Exporter exporter = IpfixExporter.builder()
                .to(Transports.open(nowhere + "&" + spool))
                .closeTimeout(Duration.ofSeconds(1))
                .build();
        write(exporter, 0, 100);
        assertThatIOException().isThrownBy(exporter::close).withMessageContaining("kept in the spool");
        export(broker.topic("spooled", 1, Map.of()) + "?format=json&" + spool, 0, 0);
        assertThat(values("spooled")).hasSize(100);
    }

    @ParameterizedTest
    @CsvSource({
        "linger.ms=soon, linger.ms",
        "acks=1, idempotent",
        "value.serializer=x, sets value.serializer itself",
        "transactional.id=x, no transactions"
    })
    void aWrongClientSettingIsRefusedAtOnce(String setting, String reason) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Transports.open("kafka://" + broker.address() + "/t?" + setting))
                .withMessageContaining(reason);
    }

    private static void export(String url, long from, long to) throws IOException {
        try (Exporter exporter = IpfixExporter.to(Transports.open(url))) {
            write(exporter, from, to);
        }
    }

    private static void write(Exporter exporter, long from, long to) {
        RecordWriter out = exporter.newWriter();
        for (long id = from; id < to; id++) {
            out.begin(FLOW).unsigned(id).beginSubTemplateList(ListSemantic.ALL_OF, ITEM);
            out.unsigned(id).endList().commit();
        }
        exporter.flush();
    }

    private static boolean take(DataRecord record, Collection<Long> flows) {
        return record.indexOf(Iana.FLOW_ID) < 0 || flows.add(record.unsigned(record.indexOf(Iana.FLOW_ID)));
    }

    private static int closedPort() throws IOException {
        try (ServerSocket closed = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return closed.getLocalPort();
        }
    }

    private static void awaitStandstill(Exporter exporter, Duration time) {
        long[] latest = {-1, 0};
        Await.until("the reading to stand still", () -> {
            long records = exporter.counters().records();
            if (records != latest[0]) {
                latest[0] = records;
                latest[1] = System.nanoTime();
            }
            return System.nanoTime() - latest[1] > time.toNanos();
        });
    }

    private static long committed(Admin admin, String group) throws Exception {
        return admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata().get().values().stream()
                .mapToLong(OffsetAndMetadata::offset)
                .sum();
    }

    private static List<MemberDescription> members(Admin admin, String group) throws Exception {
        if (admin.listGroups().all().get().stream()
                .noneMatch(listed -> listed.groupId().equals(group))) {
            return List.of();
        }
        return List.copyOf(admin.describeConsumerGroups(List.of(group))
                .all()
                .get()
                .get(group)
                .members());
    }

    private static long membersWithPartitions(Admin admin, String group) throws Exception {
        return members(admin, group).stream()
                .filter(member -> !member.assignment().topicPartitions().isEmpty())
                .count();
    }

    /** What Kafka's own consumer finds in a topic of one partition. */
    private static List<byte[]> values(String topic) {
        TopicPartition partition = new TopicPartition(topic, 0);
        List<byte[]> values = new ArrayList<>();
        try (KafkaConsumer<byte[], byte[]> consumer = new KafkaConsumer<>(
                Map.of("bootstrap.servers", broker.address(), "auto.offset.reset", "earliest"),
                new ByteArrayDeserializer(),
                new ByteArrayDeserializer())) {
            consumer.assign(List.of(partition));
            long end = consumer.endOffsets(List.of(partition)).get(partition);
            Await.until("the topic's end", () -> {
                consumer.poll(Duration.ofMillis(100)).forEach(record -> values.add(record.value()));
                return values.size() >= end;
            });
        }
        return values;
    }

    /** A consumer on a thread of its own. */
    private static final class Member implements AutoCloseable {
        final Queue<Long> flows = new ConcurrentLinkedQueue<>();
        final IpfixReader reader;
        private final KafkaSource source;
        private final FutureTask<Void> running = new FutureTask<>(this::run, null);
        private boolean stopped;

        Member(String url) throws IOException {
            this(url, null);
        }

        Member(String url, @Nullable Exporter exporter) throws IOException {
            reader = IpfixReader.builder()
                    .forwarding(true)
                    .build(exporter != null ? exporter : record -> take(record, flows));
            source = KafkaSource.open(url);
            new Thread(running).start();
        }

        private void run() {
            try (source;
                    reader) {
                source.run(reader);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        void stop() throws Exception {
            stopped = true;
            source.stop();
            running.get(2, TimeUnit.MINUTES);
        }

        @Override
        public void close() throws Exception {
            if (!stopped) {
                stop();
            }
        }
    }
}
