package io.weir.cli.paths;

import io.weir.collector.internal.delay.DelayJson;
import io.weir.collector.internal.delay.Results;
import io.weir.collector.internal.print.TextBuffer;
import io.weir.paths.FlowResult;
import io.weir.paths.HopResult;
import io.weir.paths.IntervalResult;
import io.weir.paths.PointState;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Instant;
import java.util.Locale;

/** {@code --json}: a line for each hop and interval, and behind it one for each of its flows. */
final class HopLines implements HopOutput {
    private static final int CHUNK = 1 << 16;

    private final OutputStream out;
    private final boolean withFlows;
    private final TextBuffer text = new TextBuffer();

    HopLines(OutputStream out, boolean withFlows) {
        this.out = out;
        this.withFlows = withFlows;
    }

    @Override
    public void accept(IntervalResult interval) throws IOException {
        for (HopResult hop : interval.hops()) {
            begin(interval, hop);
            DelayJson.summary(text, Results.summary(hop.summary()));
            text.put(",\"fromState\":").quoted(state(interval, hop.from()));
            text.put(",\"toState\":").quoted(state(interval, hop.to())).put("}\n");
            for (int i = 0; withFlows && i < hop.flows().size(); i++) {
                FlowResult flow = hop.flows().get(i);
                begin(interval, hop);
                DelayJson.key(text, flow.flow(), flow.translated());
                DelayJson.summary(text.put(','), Results.summary(flow.summary()));
                if (text.put("}\n").size() >= CHUNK) {
                    text.drainTo(out);
                }
            }
        }
        text.drainTo(out);
        out.flush();
    }

    static String state(IntervalResult interval, String point) {
        return interval.points().getOrDefault(point, PointState.SILENT).name().toLowerCase(Locale.ROOT);
    }

    private void begin(IntervalResult interval, HopResult hop) {
        time(text.put("{\"start\":\""), interval.start());
        time(text.put("\",\"end\":\""), interval.end());
        text.put("\",\"from\":")
                .quoted(hop.from())
                .put(",\"to\":")
                .quoted(hop.to())
                .put(',');
    }

    static TextBuffer time(TextBuffer text, Instant time) {
        return text.time(time.getEpochSecond(), time.getNano() / 1_000_000, 3);
    }
}
