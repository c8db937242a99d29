package io.weir.cli.sum;

import io.weir.api.Exporter;
import io.weir.api.internal.file.FileKind;
import io.weir.api.internal.file.SniffedStream;
import io.weir.cli.call.Call;
import io.weir.cli.call.ElementNames;
import io.weir.cli.call.Option;
import io.weir.cli.call.Syntax;
import io.weir.cli.call.WrongCall;
import io.weir.cli.console.Terminal;
import io.weir.cli.meter.Metering;
import io.weir.cli.meter.ProbeCommand;
import io.weir.cli.meter.ReplayCommand;
import io.weir.cli.output.Outputs;
import io.weir.cli.read.IpfixInput;
import io.weir.cli.stage.StageOptions;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The flows that a question is about, wherever they come from: captures, interfaces, exports or a listener. */
public final class FlowInput implements Closeable {
    public static final Option SCALE =
            Option.flag("--scale", "Multiply sampled counts by their rate, to estimate the traffic.");
    private static final Option EXPORTS =
            Option.flag("--exports", "Read the IPFIX and NetFlow in a capture, and do not meter its packets.");

    private final Call call;
    private final @Nullable IpfixInput exports;
    private ReplayCommand.@Nullable OpenPipe pipe;

    /** Finds out what the input is, and binds a URL. */
    public FlowInput(Call call) throws IOException {
        this.call = call;
        boolean capturing = call.has(ProbeCommand.INTERFACE)
                && (call.operands().isEmpty() || !call.isFromFile(ProbeCommand.INTERFACE));
        if (capturing != call.operands().isEmpty()) {
            throw new WrongCall(
                    capturing
                            ? "give either -i IFACE or an input, not both"
                            : "name an input: a capture, an export, a URL to listen on, or -i IFACE");
        }
        if (call.operands().contains("-") && Terminal.hasInput()) {
            throw new WrongCall(
                    "- is standard input, which is a terminal; pipe a capture or an export in, or name a file");
        }
        IpfixInput files = capturing ? null : new IpfixInput(call);
        exports = files != null && (files.isLive() || call.flag(EXPORTS) || !holdsPackets(files)) ? files : null;
        if (exports != null) {
            for (Option option : Metering.packetOptions()) {
                if (call.has(option) && !call.isFromFile(option)) {
                    throw call.wrong(option, "the input holds flows, not packets, so nothing is metered");
                }
            }
            exports.open();
        }
    }

    public static Syntax describe(Syntax syntax) {
        List<Option> options = new ArrayList<>(List.of(StageOptions.WHERE, SCALE, EXPORTS));
        options.addAll(ProbeCommand.OPTIONS);
        options.addAll(Metering.packetOptions());
        options.addAll(IpfixInput.LISTENING);
        options.addAll(List.of(StageOptions.ROUTES, IpfixInput.ELEMENTS, Syntax.CONFIG));
        return syntax.operands(
                        "INPUT", 0, Syntax.MANY, "Captures, IPFIX files, or one URL to listen on; - is standard input.")
                .options(options);
    }

    private boolean holdsPackets(IpfixInput files) throws IOException {
        List<String> operands = call.operands();
        Path first = Path.of(operands.get(0));
        if (operands.size() == 1
                && (operands.contains("-")
                        || (Files.exists(first) && !Files.isRegularFile(first) && !Files.isDirectory(first)))) {
            SniffedStream content = files.peek();
            pipe = new ReplayCommand.OpenPipe(content, files::abandonPeeked);
            return content.kind().isCapture();
        }
        String capture = null;
        String export = null;
        for (String operand : operands) {
            FileKind kind = SniffedStream.kindOf(Path.of(operand));
            capture = kind.isCapture() || Files.isDirectory(Path.of(operand)) ? operand : capture;
            export = kind == FileKind.IPFIX || kind == FileKind.NETFLOW_5 || kind == FileKind.NETFLOW_9
                    ? operand
                    : export;
        }
        if (capture != null && export != null) {
            throw new WrongCall(capture + " holds packets and " + export
                    + " holds flows; give one kind, or add --exports to read the exports in the capture");
        }
        return export == null;
    }

    public boolean isMetered() {
        return exports == null;
    }

    public boolean isInterface() {
        return call.operands().isEmpty();
    }

    /** Whether it goes on until it is stopped. */
    public boolean isLive() {
        return isInterface() || (exports != null && exports.isLive());
    }

    public ElementNames names() {
        return exports != null ? exports.names() : Metering.names(call);
    }

    /** Hands over all flows, and closes the consumer. */
    public void drainTo(Exporter consumer) throws IOException {
        if (exports != null) {
            StageOptions stages = new StageOptions(call, false);
            stages.loadTables();
            Outputs outputs = new Outputs(call, consumer);
            exports.drainTo((exports.isLive() ? outputs : outputs.paced()).open(out -> consumer), stages);
        } else if (isInterface()) {
            ProbeCommand.capture(call, () -> new Metering(call, consumer));
        } else {
            ReplayCommand.replay(call, pipe, () -> new Metering(call, consumer));
        }
    }

    @Override
    public void close() throws IOException {
        if (exports != null) {
            exports.close();
        }
    }
}
