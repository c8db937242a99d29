package io.weir.cli.paths;

import io.weir.collector.internal.delay.HopJson;
import io.weir.collector.internal.print.TextBuffer;
import io.weir.paths.HopResult;
import io.weir.paths.IntervalResult;
import java.io.IOException;
import java.io.OutputStream;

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
            HopJson.hop(text, interval, hop);
            text.put('\n');
            for (int i = 0; withFlows && i < hop.flows().size(); i++) {
                HopJson.flow(text, interval, hop, hop.flows().get(i));
                if (text.put('\n').size() >= CHUNK) {
                    text.drainTo(out);
                }
            }
        }
        text.drainTo(out);
        out.flush();
    }
}
