package io.weir.collector.internal.delay;

import io.weir.collector.DelayReport;
import io.weir.collector.internal.print.TextBuffer;
import io.weir.paths.internal.count.DelayCounts;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/**
 * The delay report as one HTML page. Its size does not grow with the packets, as they are binned here. All that comes
 * from the input is in one block of JSON, which the script only ever shows as text.
 */
public final class DelayPage {
    private static final String UPLOT = "META-INF/resources/webjars/uplot/1.6.30/";
    private static final int MOST_FLOWS = 5000;
    private static final int BINS = 80;

    private DelayPage() {}

    public static void write(DelayReport report, Results results, String first, String second, OutputStream out)
            throws IOException {
        String script = "/*\n" + library("LICENSE") + "*/\n" + library("dist/uPlot.iife.min.js") + own("delay.js");
        String page = own("delay.html")
                .replace("{{style}}", library("dist/uPlot.min.css") + own("delay.css"))
                .replace("{{script}}", script)
                // Last, so that nothing in it is taken for a placeholder. Without a '<' it cannot end its element.
                .replace("{{data}}", data(report, results, first, second).replace("<", "\\u003c"));
        out.write(page.getBytes(StandardCharsets.UTF_8));
        out.flush();
    }

    private static String data(DelayReport report, Results results, String first, String second) throws IOException {
        DelayOverTime time = results.way(true).timeline;
        TextBuffer text = new TextBuffer();
        text.put("{\"first\":").quoted(first).put(",\"second\":").quoted(second);
        text.put(",\"window\":").quoted(Diagnosis.time(results.windowMicros));
        text.put(",\"offset\":").quoted(Diagnosis.time(results.offsetMicros));
        text.put(",\"flowCount\":").unsigned(report.flowCount());
        text.put(",\"start\":").signed(time.start).put(",\"step\":").unsigned(time.step);
        timeline(text.put(",\"forward\":"), time);
        timeline(text.put(",\"reverse\":"), results.way(false).timeline);
        distribution(text.put(",\"distribution\":"), results.way(true).tally.delays, results.way(false).tally.delays);
        ByteArrayOutputStream json = new ByteArrayOutputStream();
        text.put(",\"report\":").drainTo(json);
        DelayJson.write(report, MOST_FLOWS, json);
        return json.toString(StandardCharsets.UTF_8) + "}";
    }

    /** A row for each interval in use: its index, matched, lost, and the least, summed and greatest delay. */
    private static void timeline(TextBuffer text, DelayOverTime time) {
        String comma = "";
        text.put('[');
        for (int i = 0; i < DelayOverTime.INTERVALS; i++) {
            if (time.isUsed(i)) {
                text.put(comma).put('[').unsigned(i).put(',').unsigned(time.matched[i]);
                text.put(',').unsigned(time.lost[i]);
                if (time.matched[i] > 0) {
                    text.put(',')
                            .signed(time.min[i])
                            .put(',')
                            .signed(time.sum[i])
                            .put(',')
                            .signed(time.max[i]);
                }
                text.put(']');
                comma = ",";
            }
        }
        text.put(']');
    }

    /** The slowest thousandth is left out, or one outlier would squeeze all the rest into the first bin. */
    private static void distribution(TextBuffer text, DelayCounts forward, DelayCounts reverse) {
        DelayCounts a = forward.total() > 0 ? forward : reverse;
        DelayCounts b = reverse.total() > 0 ? reverse : forward;
        long from = Math.min(a.quantile(0), b.quantile(0));
        long range = Math.max(a.quantile(999), b.quantile(999)) - from;
        long width = range / BINS + 1;
        int count = (int) (range / width) + 1;
        text.put("{\"from\":").signed(from).put(",\"width\":").unsigned(width);
        numbers(text.put(",\"forward\":"), forward.bins(from, width, count));
        numbers(text.put(",\"reverse\":"), reverse.bins(from, width, count));
        text.put('}');
    }

    private static void numbers(TextBuffer text, long[] numbers) {
        for (int i = 0; i < numbers.length; i++) {
            text.put(i == 0 ? '[' : ',').unsigned(numbers[i]);
        }
        text.put(']');
    }

    private static String own(String name) throws IOException {
        return read(DelayPage.class.getResourceAsStream(name), "weir-collector");
    }

    private static String library(String name) throws IOException {
        return read(DelayPage.class.getClassLoader().getResourceAsStream(UPLOT + name), "org.webjars.npm:uplot:1.6.30");
    }

    private static String read(@Nullable InputStream resource, String artifact) throws IOException {
        if (resource == null) {
            throw new IOException("the page needs the files of " + artifact + "; put it on the class path");
        }
        try (resource) {
            return new String(resource.readAllBytes(), StandardCharsets.UTF_8);
        }
    }
}
