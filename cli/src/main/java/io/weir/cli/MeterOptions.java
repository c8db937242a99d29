package io.weir.cli;

import io.weir.api.InformationElement;
import io.weir.api.internal.Quantities;
import io.weir.metering.FlowMeter;
import io.weir.metering.MeterCounters;
import io.weir.metering.Selector;
import java.time.Duration;
import java.util.List;

/** The meter's settings as options. An option that is not given leaves the meter's own default. */
final class MeterOptions {
    private static final long MAX_UNSIGNED_32 = 0xffff_ffffL;

    private static final Option ACTIVE_TIMEOUT =
            Option.of("--active-timeout", "TIME", "The longest that one record of a flow covers. Default: 60s.");
    private static final Option IDLE_TIMEOUT =
            Option.of("--idle-timeout", "TIME", "How long a flow may be silent before it ends. Default: 15s.");
    private static final Option MAX_FLOWS =
            Option.of("--max-flows", "N", "Flows held at once; past it the oldest leave early. Default: 4194304.");
    private static final Option BIFLOW = Option.flag("--biflow", "Put both directions in one record (RFC 5103).");
    private static final Option DOMAIN = Option.of("--domain", "N", "The observation domain ID. Default: 1.");
    static final Option ENTERPRISE =
            Option.of("--enterprise", "PEN", "The enterprise number of Weir's own elements. Default: 32473.");
    static final Option THREADS =
            Option.of("--threads", "N", "How many threads meter, each with a share of the flows.");
    static final Option SELECT = Option.of(
                    "--select",
                    "SPEC",
                    "Meter a sample: count:1/100, time:1ms/100ms, random:10/1000, probability:0.01, hash:1/100 or"
                            + " match:protocolIdentifier=17. Repeatable, and applied in order.")
            .repeatable();
    static final List<Option> OPTIONS =
            List.of(SELECT, ACTIVE_TIMEOUT, IDLE_TIMEOUT, MAX_FLOWS, BIFLOW, DOMAIN, ENTERPRISE, THREADS);

    private MeterOptions() {}

    static FlowMeter.Builder read(Call call) {
        FlowMeter.Builder meter = FlowMeter.builder().biflow(call.flag(BIFLOW));
        call.apply(ENTERPRISE, text -> meter.enterprise(enterprise(call)));
        call.apply(ACTIVE_TIMEOUT, text -> meter.activeTimeout(timeout(ACTIVE_TIMEOUT, text)));
        call.apply(IDLE_TIMEOUT, text -> meter.idleTimeout(timeout(IDLE_TIMEOUT, text)));
        call.apply(Outputs.FLUSH_TIMEOUT, text -> meter.closeTimeout(timeout(Outputs.FLUSH_TIMEOUT, text)));
        call.apply(MAX_FLOWS, text -> meter.maxFlows(positive(MAX_FLOWS, text)));
        call.apply(DOMAIN, text -> meter.domain(Quantities.number(DOMAIN.key(), text, 0, MAX_UNSIGNED_32)));
        call.apply(THREADS, text -> meter.threads(positive(THREADS, text)));
        call.apply(SELECT, text -> meter.select(Selector.parse(text)));
        new Extensions(call).addTo(meter);
        return meter;
    }

    static long enterprise(Call call) {
        return call.number(ENTERPRISE, 1, MAX_UNSIGNED_32, InformationElement.EXAMPLE_ENTERPRISE);
    }

    static List<Counter> counters(MeterCounters meter) {
        return List.of(
                Counter.total(
                        "frames", meter.frames(), "Frames seen: metered, not IP, malformed, unselected and copies."),
                Counter.total("metered", meter.metered(), "Packets counted in flows."),
                Counter.total("notIp", meter.notIp(), "Frames without IP."),
                Counter.total("malformed", meter.malformed(), "Frames whose headers could not be read."),
                Counter.total("unselected", meter.unselected(), "Packets that a selector rejected."),
                Counter.total("copies", meter.copies(), "Forwarded copies of packets that were counted before."),
                Counter.total("kernelDrops", meter.kernelDrops(), "Frames lost before the meter saw them."),
                Counter.total(
                        "ignoredPackets",
                        meter.ignoredPackets(),
                        "Metered packets dropped as table and ring were full."),
                Counter.total("flowRecords", meter.flowRecords(), "Records that the flow table has finished."),
                Counter.total("earlyRecords", meter.earlyRecords(), "Records ended early by a full table."),
                Counter.gauge("flows", (double) meter.flows(), "Flows in the table."),
                Counter.gauge("flowCapacity", (double) meter.flowCapacity(), "The most flows that the table may hold."),
                Counter.gauge("ringFillRatio", meter.ringFill(), "How full the ring to the export thread is."));
    }

    /** The meter checks this too, but would quote the value in Java's notation. */
    private static Duration timeout(Option option, String text) {
        Duration timeout = Quantities.duration(option.key(), text);
        if (timeout.toMillis() < 1 || timeout.compareTo(Duration.ofDays(365)) > 0) {
            throw new IllegalArgumentException(option.key() + " must be from 1ms to 365d, but was " + text);
        }
        return timeout;
    }

    static int positive(Option option, String text) {
        return (int) Quantities.number(option.key(), text, 1, Integer.MAX_VALUE);
    }
}
