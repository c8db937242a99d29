package io.weir.cli.meter;

import io.weir.cli.call.Call;
import io.weir.cli.call.Command;
import io.weir.cli.call.Option;
import io.weir.cli.call.Syntax;
import io.weir.cli.call.WrongCall;
import io.weir.cli.console.Terminal;
import io.weir.metering.source.Captures;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code weir replay}. */
public final class ReplayCommand implements Command {
    private static final Option IN_ORDER =
            Option.flag("--in-order", "Read the captures one after another, and do not merge them by time.");

    /** A capture that is open already. {@code abandon} frees a read that waits for it, from any thread. */
    public record OpenPipe(InputStream content, Runnable abandon) {}

    @Override
    public Syntax syntax() {
        return new Syntax("replay", "Meter capture files.")
                .operands(
                        "CAPTURE",
                        1,
                        Syntax.MANY,
                        "A pcap, pcapng or ERF file, plain or compressed, or a folder of them; - is standard input.")
                .options(List.of(IN_ORDER))
                .options(Metering.options())
                .example("weir replay office.pcap", "See the flows.")
                .example("weir replay *.pcap --to udp://127.0.0.1:4739", "Send them to a collector, at a safe pace.")
                .example("weir replay office.pcap --with app --json", "Get DNS, TLS and HTTP names as JSON.")
                .example("tcpdump -w - | weir replay - --to flows.ipfix", "Meter a pipe into an IPFIX file.");
    }

    @Override
    public void run(Call call) throws IOException {
        replay(call, null, () -> new Metering(call));
    }

    /** Meters the captures that the call names, or the {@code pipe} if its only one is open already. */
    public static void replay(Call call, @Nullable OpenPipe pipe, Metering.Maker maker) throws IOException {
        List<Path> files = new ArrayList<>();
        for (String operand : call.operands()) {
            if (operand.equals("-") && Terminal.hasInput()) {
                throw new WrongCall("- is standard input, which is a terminal; pipe a capture in, or name a file");
            }
            files.add(call.reads(operand));
        }
        try (Captures captures = pipe != null
                ? Captures.of(
                        pipe.content,
                        call.operands().contains("-")
                                ? "standard input"
                                : files.get(0).toString())
                : call.has(IN_ORDER) ? Captures.of(files) : Captures.merged(files)) {
            for (Path file : captures.files()) {
                if (canBeNamed(file)) {
                    call.reads(file.toString()); // No output may overwrite one of a folder's captures either.
                }
            }
            Metering metering = maker.make();
            captures.check();
            long total = captures.octetsTotal();
            metering.replay(captures, () -> total <= 0 ? -1 : captures.octetsRead() / (double) total, () -> {
                captures.stop();
                if (pipe != null) {
                    pipe.abandon.run();
                }
            });
        }
    }

    /** A folder may hold names that the locale cannot spell. Those files can still be read, and no option names them. */
    private static boolean canBeNamed(Path file) {
        try {
            return Path.of(file.toString()).equals(file);
        } catch (InvalidPathException e) {
            return false;
        }
    }
}
