package io.weir.cluster.internal;

import io.weir.collector.internal.delay.HopJson;
import io.weir.collector.internal.print.TextBuffer;
import io.weir.paths.HopResult;
import io.weir.paths.IntervalResult;
import io.weir.paths.internal.engine.PathSettings;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;
import org.apache.kafka.streams.processor.WallclockTimestampExtractor;
import org.apache.kafka.streams.state.Stores;
import org.jspecify.annotations.Nullable;

/** Joins the steps: any number that split, a fixed number that match, and one that merges. */
final class PathTopology {
    private PathTopology() {}

    static Topology of(
            ClusterTopics topics,
            int inputs,
            int engines,
            PathSettings settings,
            Set<MatchingStep> running,
            @Nullable ClusterView view) {
        StreamsBuilder builder = new StreamsBuilder();
        for (String store : List.of(MatchingStep.STORE, MergingStep.STORE)) {
            builder.addStateStore(Stores.keyValueStoreBuilder(
                    Stores.inMemoryKeyValueStore(store), Serdes.String(), Serdes.ByteArray()));
        }
        KStream<String, IntervalResult> intervals = builder.stream(
                        topics.input,
                        Consumed.with(Serdes.ByteArray(), Serdes.ByteArray())
                                .withTimestampExtractor(new WallclockTimestampExtractor()))
                .process(() -> new SplittingStep(inputs, engines, view, settings.warnings()))
                .repartition(byNumber(ClusterTopics.SHARES, engines))
                .process(() -> new MatchingStep(settings, running), MatchingStep.STORE)
                .repartition(byNumber("reports", 1))
                .process(() -> new MergingStep(engines, settings), MergingStep.STORE);
        Produced<String, byte[]> plain = Produced.with(Serdes.String(), Serdes.ByteArray());
        intervals
                .filter((key, interval) -> interval != null)
                .flatMap((start, interval) -> lines(interval))
                .to(topics.results(), plain);
        intervals
                .flatMap((key, interval) ->
                        interval == null ? List.of(KeyValue.pair(key, new byte[0])) : IntervalPieces.of(interval))
                .to(topics.intervals(), plain);
        return builder.build();
    }

    @SuppressWarnings("removal") // The method that replaces it has a default that calls this one.
    private static Repartitioned<Integer, byte[]> byNumber(String name, int partitions) {
        return Repartitioned.with(Serdes.Integer(), Serdes.ByteArray())
                .withName(name)
                .withNumberOfPartitions(partitions)
                .withStreamPartitioner((topic, key, value, count) -> Optional.of(Set.of(key % count)));
    }

    private static List<KeyValue<String, byte[]>> lines(IntervalResult interval) {
        List<KeyValue<String, byte[]>> lines = new ArrayList<>();
        for (HopResult hop : interval.hops()) {
            TextBuffer line = new TextBuffer();
            HopJson.hop(line, interval, hop);
            lines.add(KeyValue.pair(interval.start() + " " + hop.from() + " " + hop.to(), line.toArray()));
        }
        return lines;
    }
}
