package io.weir.cli.meter;

import io.weir.api.ElementRegistry;
import io.weir.api.Exporter;
import io.weir.cli.call.Call;
import io.weir.cli.call.ElementNames;
import io.weir.cli.call.Option;
import io.weir.cli.call.Syntax;
import io.weir.cli.console.ProgressBar;
import io.weir.cli.console.Stderr;
import io.weir.cli.console.Terminal;
import io.weir.cli.extension.ExtensionOptions;
import io.weir.cli.output.Outputs;
import io.weir.cli.print.FlowTablePrinter;
import io.weir.cli.stage.StageOptions;
import io.weir.cli.stats.ClosingLines;
import io.weir.metering.FlowMeter;
import io.weir.metering.MeterCounters;
import io.weir.metering.PacketSource;
import io.weir.metering.source.CaptureFilter;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/** What {@code replay}, {@code probe} and {@code synth} share: the way from a source through the meter to the outputs. */
public final class Metering {
    static final Option FILTER = Option.of("--filter", "BPF", "Meter only the frames that pass this tcpdump filter.");

    /** Makes one, which is put off until the source's own options are known to be right. */
    public interface Maker {
        Metering make() throws IOException;
    }

    private final Call call;
    private final FlowMeter.Builder settings;
    private final StageOptions stages;
    private final Outputs outputs;
    private volatile @Nullable FlowMeter meter;

    /** Reads the options, and creates nothing. */
    Metering(Call call) throws IOException {
        this(call, null);
        ElementNames names = names(call);
        stages.loadFilter(names);
        outputs.loadColumns(names);
    }

    /** The same for a {@code consumer} that takes all flows, and applies {@code --where} itself. */
    public Metering(Call call, @Nullable Exporter consumer) throws IOException {
        this.call = call;
        settings = MeterOptions.read(call);
        stages = new StageOptions(call, consumer == null);
        outputs = new Outputs(call, consumer);
        stages.loadTables();
        if (stages.hasRules()) {
            stages.loadRules(ElementRegistry.iana());
        }
    }

    static List<Option> options() {
        List<Option> options = new ArrayList<>(Outputs.OPTIONS);
        options.add(Syntax.CONFIG);
        options.addAll(packetOptions());
        options.addAll(StageOptions.OPTIONS);
        return options;
    }

    /** The options that say how packets become flows. */
    public static List<Option> packetOptions() {
        List<Option> options = new ArrayList<>(List.of(FILTER));
        options.addAll(MeterOptions.OPTIONS);
        options.addAll(ExtensionOptions.options());
        return options;
    }

    /** The elements that a meter's records can have. */
    public static ElementNames names(Call call) {
        return new ElementNames(() -> ExtensionOptions.withElements(ElementRegistry.iana(), call), List::of);
    }

    /** Meters a source that can wait to its end. {@code wake} frees a poll that waits for input, from any thread. */
    @SuppressWarnings("try") // The bar draws itself.
    void replay(PacketSource source, DoubleSupplier fractionDone, Runnable wake) throws IOException {
        PacketSource filtered = filtered(source);
        outputs.paced();
        try (Run run = new Run();
                ProgressBar bar = Terminal.hasErrors() && !outputs.printsOnTerminal()
                        ? new ProgressBar(fractionDone, this::frames)
                        : null;
                FlowMeter running = run.meter) {
            call.onStop(wake);
            running.run(filtered);
        }
        if (call.stopped()) {
            throw new IOException("stopped before the end of the input; all that was read until then is exported");
        }
        outputs.requireAllSent();
    }

    /** Meters until a signal, or for a duration that is not zero. */
    void live(PacketSource source, Duration duration, String ready) throws IOException {
        try (Run run = new Run();
                FlowMeter running = run.meter) {
            if (!duration.isZero()) {
                stopAfter(duration, running);
            }
            Stderr.note(ready);
            running.run(source);
        }
    }

    long frames() {
        FlowMeter running = meter;
        return running == null ? 0 : running.counters().frames();
    }

    private PacketSource filtered(PacketSource source) throws IOException {
        try {
            return call.has(FILTER)
                    ? CaptureFilter.compile(call.text(FILTER, "")).applyTo(source)
                    : source;
        } catch (IllegalArgumentException e) {
            throw call.wrong(FILTER, String.valueOf(e.getMessage()));
        }
    }

    private static void stopAfter(Duration duration, FlowMeter meter) {
        Thread timer = new Thread(
                () -> {
                    try {
                        TimeUnit.NANOSECONDS.sleep(duration.toNanos());
                        meter.stop();
                    } catch (InterruptedException e) {
                        Thread.currentThread().interrupt();
                    }
                },
                "weir-duration");
        timer.setDaemon(true);
        timer.start();
    }

    /** Opens the outputs and builds the meter; closing it sums up, however the meter ended. */
    private final class Run implements Closeable {
        private final long start = System.nanoTime();
        private final Exporter exporter;
        private final FlowMeter meter;

        Run() throws IOException {
            exporter = outputs.open(FlowTablePrinter::new);
            meter = settings.build(stages.inFrontOf(exporter));
            Metering.this.meter = meter;
            outputs.alsoCount(() -> stages.countersAfter(MeterOptions.counters(meter)));
            outputs.alsoLost(() -> meter.counters().notSentRecords());
            call.onStop(meter::stop);
        }

        @Override
        public void close() throws IOException {
            MeterCounters counters = meter.counters();
            Stderr.note(ClosingLines.of(counters, System.nanoTime() - start) + ClosingLines.commonest(meter.skipped()));
            stages.summarize();
            outputs.summarize(exporter);
        }
    }
}
