package io.weir.cluster.internal;

import io.weir.api.DataRecord;
import io.weir.api.Exporter;
import io.weir.collector.IpfixReader;
import io.weir.collector.ReadProblem;
import io.weir.paths.internal.sample.Observation;
import io.weir.paths.internal.sample.PointInput;
import io.weir.paths.internal.sample.ProgressNote;
import io.weir.paths.internal.sample.SampleReader;
import io.weir.paths.internal.sample.SampleSeries;
import io.weir.paths.internal.sample.SampleSink;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * Decodes the probes' messages, and gives each engine its {@link Share}, under the engine's number as the key. It has
 * no state. A value starts with the partition, the number of partitions and the offset; a beat has no more than that.
 */
final class SplittingStep extends ContextualProcessor<byte[], byte[], Integer, byte[]> implements SampleSink {
    /** Stands in a beat for the offset. */
    static final long BEAT = -1;

    private static final Set<ReadProblem.Kind> LOSSES =
            Set.of(ReadProblem.Kind.DAMAGED, ReadProblem.Kind.NO_TEMPLATE, ReadProblem.Kind.LIMIT);

    private final int inputs;
    private final List<ByteArrayOutputStream> shares = new ArrayList<>();
    private final SampleReader samples = new SampleReader(this, record -> "domain " + record.domain());
    private final @Nullable ClusterView view;
    private final Exporter input = new PointInput() {
        @Override
        public boolean export(DataRecord record) {
            samples.read(record);
            return true;
        }

        @Override
        public String pointOf(DataRecord record) {
            return samples.pointOf(record);
        }
    };
    private Exporter tapped = input;
    private final IpfixReader reader;
    private final Consumer<String> warnings;
    private boolean warned;

    /** The observations of this message. Each holds only what the engines have not been told yet. */
    private final List<Observation> runs = new ArrayList<>();

    private @Nullable Observation named;

    SplittingStep(int inputs, int engines, @Nullable ClusterView view, Consumer<String> warnings) {
        this.warnings = warnings;
        reader = IpfixReader.builder().onProblem(this::warnOnce).build(record -> tapped.export(record));
        this.inputs = inputs;
        this.view = view;
        for (int i = 0; i < engines; i++) {
            shares.add(new ByteArrayOutputStream());
        }
    }

    @Override
    public void init(ProcessorContext<Integer, byte[]> context) {
        super.init(context);
        context.schedule(MatchingStep.BEAT, PunctuationType.WALL_CLOCK_TIME, time -> send(BEAT));
    }

    @Override
    public void process(Record<byte[], byte[]> message) {
        if (message.value() == null) {
            return;
        }
        // A tap of its own, as the names of one exporter's interfaces are not those of the next.
        tapped = view == null ? input : view.tap(input);
        IpfixReader.Session session = reader.newSession("a Kafka record");
        session.read(message.value(), 0, message.value().length);
        session.close();
        runs.forEach(this::tell);
        runs.clear();
        named = null;
        samples.forgetExporters();
        send(context().recordMetadata().orElseThrow().offset());
    }

    private void warnOnce(ReadProblem problem) {
        if (!warned && LOSSES.contains(problem.kind())) {
            warned = true;
            warnings.accept("some of the topic cannot be read as IPFIX, and is left out: " + problem);
        }
    }

    private void send(long offset) {
        for (int engine = 0; engine < shares.size(); engine++) {
            ByteArrayOutputStream share = shares.get(engine);
            byte[] value = Parcels.pack(out -> {
                out.writeInt(context().taskId().partition());
                out.writeInt(inputs);
                out.writeLong(offset);
                share.writeTo(out);
            });
            share.reset();
            context().forward(new Record<>(engine, value, context().currentSystemTimeMs()));
        }
    }

    @Override
    public Observation observation(String point, long process) {
        Observation run = new Observation(point, process);
        runs.add(run);
        return run;
    }

    @Override
    public void accept(Observation run, SampleSeries series) {
        name(run);
        int engine = Math.floorMod(series.flow.partition(run.settings.acrossNat()), shares.size());
        write(shares.get(engine), out -> Share.writeSeries(out, series));
    }

    @Override
    public void progress(Observation run, ProgressNote note) {
        tell(run);
        toAll(out -> Share.writeProgress(out, note));
    }

    private void tell(Observation run) {
        name(run);
        toAll(out -> Share.writeNews(out, run));
        run.forgetSamples();
    }

    private void name(Observation run) {
        if (run != named) {
            named = run;
            toAll(out -> Share.writePoint(out, run));
        }
    }

    private void toAll(Parcels.Packing entry) {
        shares.forEach(share -> write(share, entry));
    }

    private static void write(ByteArrayOutputStream share, Parcels.Packing entry) {
        try {
            entry.into(new DataOutputStream(share));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
