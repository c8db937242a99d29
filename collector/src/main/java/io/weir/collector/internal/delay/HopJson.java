package io.weir.collector.internal.delay;

import io.weir.collector.internal.print.TextBuffer;
import io.weir.paths.FlowResult;
import io.weir.paths.HopResult;
import io.weir.paths.IntervalResult;
import io.weir.paths.PointState;
import java.time.Instant;
import java.util.Locale;

/** A hop, or one of its flows, in one interval, as a JSON object. */
public final class HopJson {
    private HopJson() {}

    public static void hop(TextBuffer text, IntervalResult interval, HopResult hop) {
        begin(text, interval, hop);
        DelayJson.summary(text, Results.summary(hop.summary()));
        text.put(",\"fromState\":").quoted(state(interval, hop.from()));
        text.put(",\"toState\":").quoted(state(interval, hop.to())).put('}');
    }

    public static void flow(TextBuffer text, IntervalResult interval, HopResult hop, FlowResult flow) {
        begin(text, interval, hop);
        DelayJson.key(text, flow.flow(), flow.translated());
        DelayJson.summary(text.put(','), Results.summary(flow.summary()));
        text.put('}');
    }

    public static String state(IntervalResult interval, String point) {
        return interval.points().getOrDefault(point, PointState.SILENT).name().toLowerCase(Locale.ROOT);
    }

    public static TextBuffer time(TextBuffer text, Instant time) {
        return text.time(time.getEpochSecond(), time.getNano() / 1_000_000, 3);
    }

    private static void begin(TextBuffer text, IntervalResult interval, HopResult hop) {
        time(text.put("{\"start\":\""), interval.start());
        time(text.put("\",\"end\":\""), interval.end());
        text.put("\",\"from\":")
                .quoted(hop.from())
                .put(",\"to\":")
                .quoted(hop.to())
                .put(',');
    }
}
