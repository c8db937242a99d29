package io.weir.cli.delay;

import io.weir.api.Exporter;
import io.weir.cli.call.Call;
import io.weir.cli.call.Option;
import io.weir.cli.call.WrongCall;
import io.weir.cli.extension.ExtensionOptions;
import io.weir.metering.FlowMeter;
import io.weir.metering.PacketHash;
import io.weir.metering.Selector;
import io.weir.metering.extension.Delay;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** The files that {@code weir delay} or {@code weir paths} compares. Captures get the digest that the exports have. */
public final class ObservationPoints implements Closeable {
    private static final Option SELECT = Option.of(
                    "--select", "SPEC", "For captures: match only a sample, such as hash:1/100. Repeatable.")
            .repeatable();
    private static final Option DIGEST = Option.of(
            "--digest",
            "SETTINGS",
            "For captures: any of nat=yes,input=stable|rfc5475,init=N,offset=N,size=N,checksum=zero|keep.");
    private static final Option WITH = Option.of("--with", "tunnels", "For captures: match the packets inside tunnels.")
            .offering("tunnels");
    private static final Option VXLAN_PORT = Option.of(
                    "--vxlan-port", "PORT", "For tunnels: a UDP port of VXLAN besides the usual ones. Repeatable.")
            .repeatable();
    public static final List<Option> OPTIONS = List.of(ObservationPoint.FILTER, SELECT, DIGEST, WITH, VXLAN_PORT);

    public static final Option TEMP = Option.of(
            "--temp-dir", "DIR", "Where large inputs are sorted, at up to 64 octets a sample. Default: the JVM's.");

    /** The matcher joins a flow's records again, so the meter need hold little. */
    private static final Duration TIMEOUT = Duration.ofSeconds(1);

    private static final int MAX_FLOWS = 65_536;

    private final Call call;
    private final List<ObservationPoint> points = new ArrayList<>();

    /** Checks the call and declares its files. */
    public ObservationPoints(Call call) {
        this.call = call;
        call.operands().forEach(operand -> points.add(new ObservationPoint(call, operand)));
        if (call.operands().stream().filter("-"::equals).count() > 1) {
            throw new WrongCall(
                    "only one of the " + (points.size() == 2 ? "two " : "") + "points can be standard input");
        }
        call.choice(WITH, "tunnels");
        meter(PacketHash.STABLE);
    }

    public ObservationPoint get(int index) {
        return points.get(index);
    }

    /** Finds out what each file holds, which should come before any output is created. */
    public void open() throws IOException {
        for (ObservationPoint point : points) {
            point.open();
        }
    }

    /** Hands each file's records to the exporter for its index, and closes that. */
    public void readInto(Function<Integer, Exporter> matcher) throws IOException {
        PacketHash digest = null;
        for (int i = 0; i < points.size(); i++) {
            if (get(i).isExport()) {
                get(i).readExport(matcher.apply(i));
                digest = digest == null ? get(i).digest() : digest;
            }
        }
        for (int i = 0; i < points.size(); i++) {
            if (!get(i).isExport()) {
                get(i).readCapture(meter(digest == null ? PacketHash.STABLE : digest), matcher.apply(i));
            }
        }
    }

    /** Fails if some file could be read only in part. */
    public void requireWhole() throws IOException {
        for (ObservationPoint point : points) {
            point.requireWhole();
        }
    }

    private FlowMeter.Builder meter(PacketHash digest) {
        FlowMeter.Builder meter = FlowMeter.builder()
                .activeTimeout(TIMEOUT)
                .idleTimeout(TIMEOUT)
                .maxFlows(MAX_FLOWS)
                .threads(1);
        meter.with(Delay.using(call.parse(DIGEST, digest::with, digest)));
        call.apply(SELECT, text -> meter.select(Selector.parse(text)));
        if (call.has(WITH)) {
            ExtensionOptions.add("tunnels", call, meter);
        } else if (call.has(VXLAN_PORT)) {
            throw call.wrong(VXLAN_PORT, "it is a setting of tunnels; add --with tunnels");
        }
        return meter;
    }

    @Override
    public void close() throws IOException {
        for (ObservationPoint point : points) {
            point.close();
        }
    }
}
