package io.weir.cli.meter;

import io.weir.api.internal.Quantities;
import io.weir.cli.call.Call;
import io.weir.cli.call.Command;
import io.weir.cli.call.Option;
import io.weir.cli.call.Syntax;
import io.weir.cli.call.WrongCall;
import io.weir.cli.extension.ExtensionOptions;
import io.weir.metering.source.Interfaces;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** {@code weir probe}. */
public final class ProbeCommand implements Command {
    /** Enough for a flow's key, so that the kernel copies less and its buffer holds more. */
    private static final int HEADERS = 512;

    public static final Option INTERFACE = Option.of(
                    "--interface", "IFACE", "An interface to observe, or any. Repeatable.")
            .alias("-i")
            .repeatable();
    private static final Option DURATION =
            Option.of("--duration", "TIME", "End after this long. Default: on SIGINT or SIGTERM.");
    private static final Option CAPTURE = Option.of(
                    "--capture", "NAME", "The back end: auto (the default), afpacket or pcap.")
            .offering("auto", "afpacket", "pcap");
    private static final Option SNAPLEN = Option.of(
            "--snaplen",
            "N",
            "How many octets of each frame to capture. Default: 512, or all with --with or --select.");
    private static final Option BUFFER = Option.of("--buffer", "SIZE", "The kernel's capture buffer. Default: 64M.");
    private static final Option NO_PROMISC =
            Option.flag("--no-promisc", "Capture only frames addressed to this host. Do not use it on a mirror port.");
    public static final List<Option> OPTIONS = List.of(INTERFACE, DURATION, CAPTURE, SNAPLEN, BUFFER, NO_PROMISC);

    @Override
    public Syntax syntax() {
        return new Syntax("probe", "Meter live traffic. This needs root, or the capability CAP_NET_RAW.")
                .operands("IFACE", 0, Syntax.MANY, "More interfaces, as in -i eth0 eth1.")
                .options(OPTIONS)
                .options(Metering.options())
                .example("weir probe -i eth0 --duration 10s", "See ten seconds of flows.")
                .example("weir probe -i eth0 --to udp://collector:4739 --metrics 9464", "Export, and be monitored.")
                .example("weir probe -i eth0 -i eth1 --with egress", "See where a bridge or router forwards to.");
    }

    @Override
    public void run(Call call) throws IOException {
        capture(call, () -> new Metering(call));
    }

    /** Meters the interfaces that the call names. */
    public static void capture(Call call, Metering.Maker maker) throws IOException {
        Interfaces.Builder capture = capture(call);
        Duration duration = call.duration(DURATION, Duration.ZERO);
        if (call.has(DURATION) && duration.isZero()) {
            throw call.wrong(DURATION, "duration must be above 0; leave it out to run until a signal");
        }
        Metering metering = maker.make();
        call.apply(Metering.FILTER, capture::filter);
        try (Interfaces interfaces = open(capture, call)) {
            if (call.has(MeterOptions.THREADS) && isPlain(call)) {
                // The meter would do this too, but only once the probe has said that it is ready.
                interfaces.fanOut((int) call.number(MeterOptions.THREADS, 1, Integer.MAX_VALUE, 1));
            }
            String ready = "capturing on " + String.join(", ", interfaces.names()) + " with "
                    + interfaces.backEnd().name().toLowerCase(Locale.ROOT);
            metering.live(interfaces, duration, ready);
        }
    }

    private static Interfaces.Builder capture(Call call) {
        List<String> names = new ArrayList<>(call.parseAll(INTERFACE, name -> name));
        names.addAll(call.operands());
        if (names.isEmpty()) {
            throw new WrongCall("probe needs -i IFACE; 'weir interfaces' lists them");
        }
        Interfaces.Builder capture;
        try {
            capture = Interfaces.builder(names);
        } catch (IllegalArgumentException e) {
            throw new WrongCall(String.valueOf(e.getMessage()));
        }
        if (isPlain(call)) {
            capture.snapLength(HEADERS);
        }
        call.apply(SNAPLEN, text -> capture.snapLength((int) Quantities.number("snaplen", text, 0, 262_144)));
        call.apply(BUFFER, text -> capture.bufferSize(Quantities.size("buffer", text)));
        return capture.backEnd(
                        Interfaces.BackEnd.valueOf(call.choice(CAPTURE, "auto").toUpperCase(Locale.ROOT)))
                .promiscuous(!call.flag(NO_PROMISC));
    }

    /** ExtensionOptions and selectors may read past the headers, and may need all packets on one thread. */
    private static boolean isPlain(Call call) {
        return !call.has(ExtensionOptions.WITH) && !call.has(MeterOptions.SELECT);
    }

    private static Interfaces open(Interfaces.Builder capture, Call call) throws IOException {
        try {
            return capture.open();
        } catch (IllegalArgumentException e) {
            throw call.has(Metering.FILTER) ? call.wrong(Metering.FILTER, String.valueOf(e.getMessage())) : e;
        }
    }
}
