package io.weir.collector;

import io.weir.collector.internal.delay.DelayJson;
import io.weir.collector.internal.delay.DelayPage;
import io.weir.collector.internal.delay.Results;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.OptionalDouble;

/**
 * What a {@link DelayMatcher} found. One thread at a time may use it. Its flows may lie in the matcher's temporary
 * file, so they can be read, and the report written, only while the matcher is open.
 */
public final class DelayReport {
    private final Results results;
    private final List<String> warnings;

    DelayReport(Results results, List<String> warnings) {
        this.results = results;
        this.warnings = List.copyOf(warnings);
    }

    /** All flows from the first point to the second. */
    public DelaySummary forward() {
        return results.summary(true);
    }

    /** All flows from the second point to the first. */
    public DelaySummary reverse() {
        return results.summary(false);
    }

    /**
     * How many microseconds the second clock gains in a second, if traffic in both directions shows that the clocks
     * drift. All delays are then corrected for it.
     */
    public OptionalDouble driftPpm() {
        return results.driftPpm();
    }

    /** The number of {@link #flows}. */
    public long flowCount() {
        return results.flowCount();
    }

    /** Every flow: those with the most lost packets first, and then those with the most matched. */
    public Iterable<FlowDelay> flows() {
        return results::flows;
    }

    /** Reasons to doubt the figures, such as a clock offset, or why nothing matched. Each gives its remedy. */
    public List<String> warnings() {
        return warnings;
    }

    /** Writes the report as one JSON object, and leaves the stream open. */
    public void writeJson(OutputStream out) throws IOException {
        DelayJson.write(this, out);
    }

    /** Writes one page that needs no other file, and leaves the stream open. The names are those of the two points. */
    public void writeHtml(OutputStream out, String firstName, String secondName) throws IOException {
        DelayPage.write(this, results, firstName, secondName, out);
    }
}
