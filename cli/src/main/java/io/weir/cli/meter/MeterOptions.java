package io.weir.cli.meter;

import io.weir.api.internal.Quantities;
import io.weir.cli.call.Call;
import io.weir.cli.call.Option;
import io.weir.cli.extension.ExtensionOptions;
import io.weir.cli.output.Outputs;
import io.weir.cli.stats.Statistic;
import io.weir.metering.FlowMeter;
import io.weir.metering.KeyPart;
import io.weir.metering.MeterCounters;
import io.weir.metering.Selector;
import java.time.Duration;
import java.util.List;
import java.util.Locale;

/** The meter's settings as options. An option that is not given leaves the meter's own default. */
public final class MeterOptions {
    private static final long MAX_UNSIGNED_32 = 0xffff_ffffL;

    public static final Option ACTIVE_TIMEOUT =
            Option.of("--active-timeout", "TIME", "Export a long flow this often. Default: 60s.");
    private static final Option IDLE_TIMEOUT =
            Option.of("--idle-timeout", "TIME", "End a flow after this much silence. Default: 15s.");
    private static final Option MAX_FLOWS = Option.of(
            "--max-flows",
            "N",
            "The most flows in the table. When it is full, those closest to a timeout leave early. Default: 4194304.");
    private static final Option BIFLOW = Option.flag("--biflow", "Put both directions in one record (RFC 5103).");
    private static final Option IGNORE = Option.of(
                    "--ignore", "PART,...", "Leave vlan, mpls or interface out of the flow key.")
            .offering("vlan", "mpls", "interface")
            .repeatable();
    private static final Option DEDUP =
            Option.flag("--dedup", "Count a packet once if a mirror port shows it twice within 10 ms.");
    private static final Option DOMAIN = Option.of("--domain", "N", "The observation domain ID. Default: 1.");
    private static final Option INGRESS_INTERFACE =
            Option.of("--ingress-interface", "N", "The ingress interface to export when the input has none.");
    private static final Option EGRESS_INTERFACE =
            Option.of("--egress-interface", "N", "The egress interface to export when the input has none.");
    static final Option THREADS =
            Option.of("--threads", "N", "How many threads meter, each with a share of the flows.");
    static final Option SELECT = Option.of(
                    "--select",
                    "SPEC",
                    "Meter a sample: count:1/100, time:1ms/100ms, random:10/1000, probability:0.01, hash:1/100 or"
                            + " match:protocolIdentifier=17. Repeatable, and applied in order.")
            .repeatable();
    static final List<Option> OPTIONS = List.of(
            SELECT,
            ACTIVE_TIMEOUT,
            IDLE_TIMEOUT,
            MAX_FLOWS,
            BIFLOW,
            IGNORE,
            DEDUP,
            DOMAIN,
            INGRESS_INTERFACE,
            EGRESS_INTERFACE,
            ExtensionOptions.ENTERPRISE,
            THREADS);

    private MeterOptions() {}

    static FlowMeter.Builder read(Call call) {
        FlowMeter.Builder meter = FlowMeter.builder().biflow(call.flag(BIFLOW)).dedup(call.flag(DEDUP));
        call.apply(IGNORE, names -> {
            for (String name : names.split(",", -1)) {
                meter.ignore(KeyPart.valueOf(
                        Call.oneOf(name.strip(), IGNORE.choices()).toUpperCase(Locale.ROOT)));
            }
        });
        call.apply(ExtensionOptions.ENTERPRISE, text -> meter.enterprise(ExtensionOptions.enterprise(call)));
        call.apply(ACTIVE_TIMEOUT, text -> meter.activeTimeout(timeout(ACTIVE_TIMEOUT, text)));
        call.apply(IDLE_TIMEOUT, text -> meter.idleTimeout(timeout(IDLE_TIMEOUT, text)));
        call.apply(Outputs.FLUSH_TIMEOUT, text -> meter.closeTimeout(timeout(Outputs.FLUSH_TIMEOUT, text)));
        call.apply(MAX_FLOWS, text -> meter.maxFlows(MAX_FLOWS.positive(text)));
        call.apply(DOMAIN, text -> meter.domain(unsigned32(DOMAIN, text)));
        call.apply(INGRESS_INTERFACE, text -> meter.ingressInterface(unsigned32(INGRESS_INTERFACE, text)));
        call.apply(EGRESS_INTERFACE, text -> meter.egressInterface(unsigned32(EGRESS_INTERFACE, text)));
        call.apply(THREADS, text -> meter.threads(THREADS.positive(text)));
        call.apply(SELECT, text -> meter.select(Selector.parse(text)));
        new ExtensionOptions(call).addTo(meter);
        return meter;
    }

    static List<Statistic> counters(FlowMeter running) {
        MeterCounters meter = running.counters();
        return List.of(
                Statistic.total(
                        "frames", meter.frames(), "Frames seen: metered, not IP, malformed, unselected and copies."),
                Statistic.total("metered", meter.metered(), "Packets counted in flows."),
                Statistic.total("notIp", meter.notIp(), "Frames without IP."),
                Statistic.total("malformed", meter.malformed(), "Frames whose headers could not be read."),
                Statistic.total("unselected", meter.unselected(), "Packets that a selector rejected."),
                Statistic.total("copies", meter.copies(), "Forwarded or repeated copies of packets that were counted."),
                Statistic.total(
                        "uncertainMatches",
                        running.uncertainMatches(),
                        "Outgoing frames that copy matching may have judged wrongly."),
                Statistic.total("kernelDrops", meter.kernelDrops(), "Frames lost before the meter saw them."),
                Statistic.total(
                        "ignoredPackets",
                        meter.ignoredPackets(),
                        "Metered packets dropped as table and ring were full."),
                Statistic.total("flowRecords", meter.flowRecords(), "Records that the flow table has finished."),
                Statistic.total("earlyRecords", meter.earlyRecords(), "Records ended early by a full table."),
                Statistic.gauge("flows", (double) meter.flows(), "Flows in the table."),
                Statistic.gauge(
                        "flowCapacity", (double) meter.flowCapacity(), "The most flows that the table may hold."),
                Statistic.gauge("ringFillRatio", meter.ringFill(), "How full the ring to the export thread is."));
    }

    /** The meter checks this too, but would quote the value in Java's notation. */
    private static Duration timeout(Option option, String text) {
        Duration timeout = Quantities.duration(option.key(), text);
        if (timeout.toMillis() < 1 || timeout.compareTo(Duration.ofDays(365)) > 0) {
            throw new IllegalArgumentException(option.key() + " must be from 1ms to 365d, but was " + text);
        }
        return timeout;
    }

    private static long unsigned32(Option option, String text) {
        return Quantities.number(option.key(), text, 0, MAX_UNSIGNED_32);
    }
}
