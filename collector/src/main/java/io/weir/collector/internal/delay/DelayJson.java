package io.weir.collector.internal.delay;

import io.weir.collector.DelayReport;
import io.weir.collector.DelaySummary;
import io.weir.collector.FlowDelay;
import io.weir.collector.internal.print.TextBuffer;
import java.io.IOException;
import java.io.OutputStream;
import java.net.Inet6Address;
import java.util.List;

/** The delay report as JSON, written flow by flow. */
public final class DelayJson {
    private static final int CHUNK = 1 << 16;

    private DelayJson() {}

    public static void write(DelayReport report, OutputStream out) throws IOException {
        write(report, Long.MAX_VALUE, out);
    }

    static void write(DelayReport report, long mostFlows, OutputStream out) throws IOException {
        TextBuffer text = new TextBuffer();
        summary(text.put("{\"forward\":{"), report.forward());
        summary(text.put("},\"reverse\":{"), report.reverse());
        strings(text.put("},\"warnings\":"), report.warnings());
        text.put(",\"flows\":[");
        long count = 0;
        for (FlowDelay flow : report.flows()) {
            if (count == mostFlows) {
                break;
            }
            flow(text.put(count++ == 0 ? "{" : ",{"), flow);
            if (text.put('}').size() >= CHUNK) {
                text.drainTo(out);
            }
        }
        text.put("]}\n").drainTo(out);
        out.flush();
    }

    private static void flow(TextBuffer text, FlowDelay flow) {
        String version = flow.source() instanceof Inet6Address ? "IPv6" : "IPv4";
        text.put("\"source").put(version).put("Address\":\"").address(flow.source());
        text.put("\",\"destination").put(version).put("Address\":\"").address(flow.destination());
        text.put("\",\"protocolIdentifier\":").unsigned(flow.protocol());
        text.put(",\"sourceTransportPort\":").unsigned(flow.sourcePort());
        text.put(",\"destinationTransportPort\":").unsigned(flow.destinationPort());
        if (flow.protocol() == (flow.source() instanceof Inet6Address ? 58 : 1)) {
            text.put(",\"icmpTypeCode").put(version).put("\":").unsigned(flow.icmpTypeCode());
        }
        text.put(",\"direction\":").put(flow.forward() ? "\"forward\"," : "\"reverse\",");
        summary(text, flow.summary());
    }

    private static void summary(TextBuffer text, DelaySummary summary) {
        text.put("\"matched\":").unsigned(summary.matched());
        text.put(",\"lost\":").unsigned(summary.lost());
        text.put(",\"ambiguous\":").unsigned(summary.ambiguous());
        text.put(",\"reordered\":").unsigned(summary.reordered());
        text.put(",\"unmatched\":").unsigned(summary.unmatched());
        time(text.put(",\"minMicros\":"), summary, summary.minMicros());
        time(text.put(",\"medianMicros\":"), summary, summary.medianMicros());
        time(text.put(",\"p99Micros\":"), summary, summary.p99Micros());
        time(text.put(",\"maxMicros\":"), summary, summary.maxMicros());
        time(text.put(",\"jitterMicros\":"), summary, summary.jitterMicros());
    }

    private static void time(TextBuffer text, DelaySummary summary, long micros) {
        if (summary.matched() == 0) {
            text.put("null");
        } else {
            text.signed(micros);
        }
    }

    private static void strings(TextBuffer text, List<String> strings) {
        text.put('[');
        for (int i = 0; i < strings.size(); i++) {
            text.put(i == 0 ? "" : ",").quoted(strings.get(i));
        }
        text.put(']');
    }
}
