package io.weir.cli.chain;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.api.DataRecord;
import io.weir.api.ExportCounters;
import io.weir.api.ExportCounters.PerDestination;
import io.weir.api.Exporter;
import io.weir.api.ForwardingExporter;
import io.weir.api.Iana;
import io.weir.cli.chain.MoodyCollector.Mood;
import io.weir.encoder.IpfixExporter;
import io.weir.metering.aggregate.Aggregator;
import io.weir.metering.aggregate.Rules;
import io.weir.metering.anonymize.AnonymizationKey;
import io.weir.metering.anonymize.Anonymizer;
import io.weir.transport.Transports;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Drives random chains through outages, steps of the clock and a stop. A seed fixes the chain and the events, though
 * not how the threads meet them. {@code -Dweir.chains=500} tries more seeds.
 */
class RandomChainsTest {
    /** What a busy machine may add to a deadline. Every default that could take its place is longer. */
    private static final Duration SLACK = Duration.ofSeconds(4);

    private static final Duration PLENTY = Duration.ofSeconds(90);

    private static final Rules EACH_FLOW_APART = Rules.builder()
            .rule("ports")
            .keep(Iana.SOURCE_IPV4_ADDRESS, Iana.DESTINATION_IPV4_ADDRESS)
            .keep(Iana.SOURCE_TRANSPORT_PORT, Iana.DESTINATION_TRANSPORT_PORT)
            .aggregate(Iana.PACKET_DELTA_COUNT, Iana.OCTET_DELTA_COUNT)
            .build();

    @RegisterExtension
    static final Logged QUIET = new Logged();

    private enum Ending {
        /** The collectors come back, and the source runs dry. */
        NATURAL,
        STOP,
        INTERRUPT
    }

    @TempDir
    Path folder;

    private final List<Receiving> ends = new ArrayList<>();

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("weir.chains", 24));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    @Execution(ExecutionMode.CONCURRENT)
    void everyRecordIsDeliveredOnceOrSpooledOrCountedAndClosingEndsInTime(int seed) throws Exception {
        Random random = new Random(new SplittableRandom(seed).nextLong());
        Feed.Kind source = nth(seed, Feed.Kind.values());
        Ending ending = nth(seed, Ending.values());
        if (ending == Ending.INTERRUPT && (source == Feed.Kind.EXPORT_FILE || source == Feed.Kind.LISTENER)) {
            ending = Ending.STOP; // A reader has no close timeout of its own for an interrupt to start.
        }
        int flows = 1000 + random.nextInt(150_000);
        Duration limit = ending == Ending.NATURAL ? PLENTY : Duration.ofMillis(1 + random.nextInt(500));
        IpfixExporter exporter = randomDestinations(random);
        Asking chain = new Asking(randomStages(random, exporter), 2000 + random.nextInt(30_000));
        Feed feed = Feed.of(source, flows, limit, random, chain);
        String story = "seed " + seed + ": " + source + " to "
                + ends.stream().map(Receiving::kind).toList() + ", " + ending;

        FutureTask<Boolean> run = new FutureTask<>(() -> endsWell(feed));
        Thread runner = new Thread(run, story);
        runner.start();
        for (int events = random.nextInt(6); events >= 0; events--) {
            for (Receiving end : ends) {
                end.become(nth(random.nextInt(), Mood.values()));
            }
            Thread.sleep(random.nextInt(600));
        }
        switch (ending) {
            case NATURAL -> {
                for (Receiving end : ends) {
                    end.become(Mood.READING);
                }
            }
            case STOP -> feed.stop();
            case INTERRUPT -> runner.interrupt();
        }
        boolean endedWell = assertThat(run)
                .as(story)
                .succeedsWithin(limit.plus(SLACK))
                .actual()
                .equals(true);

        if (ending == Ending.NATURAL) {
            assertThat(feed.taken()).as(story).isEqualTo(flows);
        }
        ExportCounters counters = chain.counters();
        long lostInStages = counters.notSentRecords() - exporter.counters().notSentRecords();
        for (int i = 0; i < ends.size(); i++) {
            Receiving end = ends.get(i);
            PerDestination said = counters.destinations().get(i);
            long lost = feed.lost() + lostInStages + said.notSentRecords();
            String where = story + ", " + lost + " lost, " + said;
            assertThat(said.sentRecords() + said.queuedRecords() + lost)
                    .as(where)
                    .isEqualTo(feed.taken());
            BitSet missing = chain.confirmed();
            missing.andNot(assertArrives(end, said, where));
            assertThat(missing.cardinality())
                    .as("confirmed but missing: " + where)
                    .isZero();
            if (ending == Ending.NATURAL && source != Feed.Kind.LIVE && end.kind() != Receiving.Kind.SMALL_SPOOL) {
                assertThat(lost).as(where).isZero();
            }
            assertThat(endedWell && said.queuedRecords() > 0)
                    .as("success with records left: " + where)
                    .isFalse();
        }
    }

    private static <T> T nth(int index, T[] choices) {
        return choices[Math.floorMod(index, choices.length)];
    }

    private static boolean endsWell(Feed feed) {
        try {
            feed.run();
            return true;
        } catch (IOException aDestinationFailed) {
            return false;
        }
    }

    /** What was counted as sent has arrived, and what was counted as spooled arrives in the next run. */
    private static BitSet assertArrives(Receiving end, PerDestination said, String where) throws IOException {
        assertThat(end.arrived().cardinality()).as(where).isEqualTo(said.sentRecords());
        if (said.queuedRecords() > 0) {
            end.emptySpool();
        }
        BitSet arrived = end.arrived();
        assertThat(arrived.cardinality()).as(where).isEqualTo(said.sentRecords() + said.queuedRecords());
        return arrived;
    }

    private IpfixExporter randomDestinations(Random random) throws IOException {
        IpfixExporter.Builder exporter = IpfixExporter.builder().closeTimeout(PLENTY);
        for (int count = 1 + random.nextInt(3); count > 0; count--) {
            Receiving.Kind kind = nth(random.nextInt(), Receiving.Kind.values());
            Receiving end = new Receiving(kind, Files.createDirectory(folder.resolve("end" + count)));
            ends.add(end);
            exporter.to(Transports.open(end.destination()));
        }
        return exporter.build();
    }

    private static Exporter randomStages(Random random, Exporter last) {
        Exporter chain = last;
        for (int count = random.nextInt(3); count > 0; count--) {
            chain = random.nextInt(3) == 0
                    ? Anonymizer.of(AnonymizationKey.of(new byte[32]), chain)
                    : Aggregator.builder(EACH_FLOW_APART)
                            .interval(Duration.ofMillis(random.nextBoolean() ? 300 : 60_000))
                            .maxAggregates(random.nextBoolean() ? 5000 : 1 << 20)
                            .build(chain);
        }
        return chain;
    }

    @AfterEach
    void closeEnds() throws IOException {
        for (Receiving end : ends) {
            end.close();
        }
    }

    /** Asks for confirmation now and then, as a Kafka consumer does. */
    private static final class Asking extends ForwardingExporter {
        private record Question(BitSet flows, CompletableFuture<Boolean> answer) {}

        private final List<Question> questions = new ArrayList<>();
        private final int every;
        private BitSet taken = new BitSet();
        private int count;

        Asking(Exporter next, int every) {
            super(next);
            this.every = every;
        }

        @Override
        public boolean export(DataRecord record) {
            boolean took = next().export(record);
            if (took && Ports.isFlow(record)) {
                taken.set(Ports.numberOf(record));
                if (++count % every == 0) {
                    questions.add(new Question(taken, next().confirm().toCompletableFuture()));
                    taken = new BitSet();
                }
            }
            return took;
        }

        /** The flows that were called safe. Every answer has come once the chain is closed. */
        BitSet confirmed() {
            BitSet safe = new BitSet();
            for (Question question : questions) {
                assertThat(question.answer()).isCompleted();
                if (question.answer().join()) {
                    safe.or(question.flows());
                }
            }
            return safe;
        }
    }
}
