package io.weir.collector.internal.delay;

import io.weir.collector.DelayReport;
import io.weir.collector.DelaySummary;
import io.weir.collector.FlowDelay;
import io.weir.collector.internal.print.TextBuffer;
import io.weir.paths.PathFlow;
import java.io.IOException;
import java.io.OutputStream;
import java.net.Inet6Address;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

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
        OptionalDouble drift = report.driftPpm();
        text.put("},\"driftPpm\":").put(drift.isPresent() ? Diagnosis.decimal(drift.getAsDouble()) : "null");
        strings(text.put(",\"warnings\":"), report.warnings());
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
        key(text, flow.key(), flow.translated());
        text.put(",\"direction\":").put(flow.forward() ? "\"forward\"," : "\"reverse\",");
        summary(text, flow.summary());
    }

    /** Writes a flow's key elements, and those that it has behind NAT, without braces. */
    public static void key(TextBuffer text, PathFlow flow, @Nullable PathFlow translated) {
        String version = flow.source() instanceof Inet6Address ? "IPv6" : "IPv4";
        text.put("\"source").put(version).put("Address\":\"").address(flow.source());
        text.put("\",\"destination").put(version).put("Address\":\"").address(flow.destination());
        text.put("\",\"protocolIdentifier\":").unsigned(flow.protocol());
        text.put(",\"sourceTransportPort\":").unsigned(flow.sourcePort());
        text.put(",\"destinationTransportPort\":").unsigned(flow.destinationPort());
        if (flow.protocol() == (flow.source() instanceof Inet6Address ? 58 : 1)) {
            text.put(",\"icmpTypeCode").put(version).put("\":").unsigned(flow.icmpTypeCode());
        }
        if (translated != null) {
            text.put(",\"postNATSource").put(version).put("Address\":\"").address(translated.source());
            text.put("\",\"postNATDestination").put(version).put("Address\":\"").address(translated.destination());
            text.put("\",\"postNAPTSourceTransportPort\":").unsigned(translated.sourcePort());
            text.put(",\"postNAPTDestinationTransportPort\":").unsigned(translated.destinationPort());
        }
    }

    /** Writes the keys of a summary, without braces. */
    public static void summary(TextBuffer text, DelaySummary summary) {
        text.put("\"matched\":").unsigned(summary.matched());
        text.put(",\"lost\":").unsigned(summary.lost());
        text.put(",\"ambiguous\":").unsigned(summary.ambiguous());
        text.put(",\"reordered\":").unsigned(summary.reordered());
        text.put(",\"duplicated\":").unsigned(summary.duplicated());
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
