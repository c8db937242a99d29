package io.weir.cli.meter;

import io.weir.cli.call.Call;
import io.weir.cli.call.Command;
import io.weir.cli.call.Option;
import io.weir.cli.call.Syntax;
import io.weir.metering.source.SyntheticFeed;
import java.io.IOException;
import java.util.Locale;

/** {@code weir synth}. */
public final class SynthCommand implements Command {
    private static final Option SCENARIO = Option.of(
                    "--scenario", "NAME", "The kind of traffic: mixed (the default), multicast or delay.")
            .offering("mixed", "multicast", "delay");
    private static final Option PACKETS = Option.of("--packets", "N", "How many packets. Default: 10000.");
    private static final Option SEED = Option.of("--seed", "N", "The same seed gives the same packets. Default: 1.");

    @Override
    public Syntax syntax() {
        return new Syntax("synth", "Meter made-up traffic, to try out Weir or a collector.")
                .options(SCENARIO, PACKETS, SEED)
                .options(Metering.options())
                .example("weir synth --scenario multicast --with egress", "See lists of egress interfaces.")
                .example("weir synth --packets 1000000 --to tcp://127.0.0.1:4739", "Load a collector.");
    }

    @Override
    public void run(Call call) throws IOException {
        String scenario = call.choice(SCENARIO, "mixed").toUpperCase(Locale.ROOT);
        long packets = call.number(PACKETS, 0, Long.MAX_VALUE, 10_000);
        long seed = call.number(SEED, Long.MIN_VALUE, Long.MAX_VALUE, 1);
        Metering metering = new Metering(call);
        SyntheticFeed feed = SyntheticFeed.of(SyntheticFeed.Scenario.valueOf(scenario), packets, seed);
        metering.replay(feed, () -> metering.frames() / (double) packets, () -> {});
    }
}
