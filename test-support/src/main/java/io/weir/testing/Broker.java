package io.weir.testing;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.server.policy.CreateTopicPolicy;

/** A real Kafka broker with its own KRaft controller, in a process of its own on loopback. */
public final class Broker implements AutoCloseable {
    private final Path settings;
    private final int port;
    private Program process;

    public Broker(Path folder) throws IOException {
        int controller;
        try (ServerSocket first = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                ServerSocket second = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = first.getLocalPort();
            controller = second.getLocalPort();
        }
        settings = Files.writeString(
                folder.resolve("broker.properties"), """
                process.roles=broker,controller
                node.id=1
                listeners=PLAINTEXT://127.0.0.1:%1$d,CONTROLLER://127.0.0.1:%2$d
                controller.listener.names=CONTROLLER
                controller.quorum.voters=1@127.0.0.1:%2$d
                log.dirs=%3$s
                create.topic.policy.class.name=io.weir.testing.Broker$NoAbsentTopic
                offsets.topic.replication.factor=1
                transaction.state.log.replication.factor=1
                transaction.state.log.min.isr=1
                transaction.state.log.num.partitions=1
                offsets.topic.num.partitions=1
                group.initial.rebalance.delay.ms=0
                broker.heartbeat.interval.ms=500
                broker.session.timeout.ms=3000
                log.cleaner.dedupe.buffer.size=2097152
                """.formatted(port, controller, folder.resolve("log")));
        Program.run(java("kafka.tools.StorageTool"), "format", "--cluster-id=" + Uuid.randomUuid(), "-c", settings)
                .succeeded();
        process = launch();
    }

    public void start() {
        process = launch();
    }

    private Program launch() {
        Program started = Program.start(java("kafka.Kafka"), settings);
        try (Admin admin = Admin.create(Map.of("bootstrap.servers", address(), "reconnect.backoff.max.ms", "100"))) {
            Await.until(
                    "the broker", () -> !admin.describeCluster().nodes().get().isEmpty());
        }
        return started;
    }

    public void signal(String name) {
        Program.run("kill", "-" + name, process.process().pid()).succeeded();
    }

    public String address() {
        return "127.0.0.1:" + port;
    }

    public Admin admin() {
        return Admin.create(Map.of("bootstrap.servers", address()));
    }

    /** Makes a topic, and returns its URL. */
    public String topic(String name, int partitions, Map<String, String> topicSettings) throws Exception {
        try (Admin admin = admin()) {
            admin.createTopics(List.of(new NewTopic(name, partitions, (short) 1).configs(topicSettings)))
                    .all()
                    .get();
        }
        return "kafka://" + address() + "/" + name;
    }

    /** Kills the broker, without warning. */
    @Override
    public void close() {
        process.close();
    }

    /** The broker creates any topic that a client names, as brokers do by default, but for this one. */
    public static final class NoAbsentTopic implements CreateTopicPolicy {
        @Override
        public void validate(RequestMetadata request) {
            if (request.topic().equals("absent")) {
                throw new PolicyViolationException("this topic stays absent");
            }
        }

        @Override
        public void configure(Map<String, ?> settings) {}

        @Override
        public void close() {}
    }

    private static List<String> java(String main) {
        return Program.words(
                Path.of(System.getProperty("java.home"), "bin", "java"),
                List.of("-Xmx512m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1"),
                "-Dorg.slf4j.simpleLogger.defaultLogLevel=error",
                List.of("-cp", System.getProperty("java.class.path"), main));
    }
}
