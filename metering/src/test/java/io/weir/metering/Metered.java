package io.weir.metering;

import io.weir.api.DataRecord;
import io.weir.api.InformationElement;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** All that a meter exported, from start to close. */
public record Metered(List<DataRecord> flows, List<DataRecord> options, MeterCounters counters) {
    public static Metered from(FlowMeter.Builder builder, PacketSource source) {
        return by(builder, meter -> {
            try {
                meter.run(source);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
    }

    public static Metered of(FlowMeter.Builder builder, Frame... frames) {
        return by(builder, meter -> List.of(frames).forEach(meter::onFrame));
    }

    public static Metered of(Frame... frames) {
        return of(FlowMeter.builder(), frames);
    }

    public static Metered by(FlowMeter.Builder builder, Consumer<FlowMeter> feed) {
        List<DataRecord> flows = new ArrayList<>();
        List<DataRecord> options = new ArrayList<>();
        FlowMeter meter = builder.build(r -> (r.template().scopeCount() == 0 ? flows : options).add(r.copy()));
        try (meter) {
            feed.accept(meter);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return new Metered(flows, options, meter.counters());
    }

    /** An integer element of each flow, or null where it is absent. */
    public List<Long> each(InformationElement element) {
        return flows.stream().map(flow -> value(flow, element)).toList();
    }

    public long sum(InformationElement element) {
        return each(element).stream().mapToLong(v -> v == null ? 0 : v).sum();
    }

    public static Long value(DataRecord record, InformationElement element) {
        int field = record.indexOf(element);
        if (field < 0) {
            return null;
        }
        return element.name().endsWith("Milliseconds") ? record.epochMillis(field) : record.unsigned(field);
    }

    /** The source and the destination address, which are the first two fields. */
    public static List<String> addresses(DataRecord flow) {
        return List.of(flow.address(0).getHostAddress(), flow.address(1).getHostAddress());
    }
}
