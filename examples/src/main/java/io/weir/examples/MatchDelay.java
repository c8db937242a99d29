package io.weir.examples;

import io.weir.collector.DelayMatcher;
import io.weir.collector.DelayReport;
import io.weir.collector.DelaySummary;
import io.weir.metering.FlowMeter;
import io.weir.metering.extension.Delay;
import io.weir.metering.source.Captures;
import java.io.IOException;
import java.nio.file.Path;

/** Measures delay and loss between two captures: {@code MatchDelay first.pcap second.pcap}. */
public final class MatchDelay {
    private MatchDelay() {}

    public static void main(String[] args) throws IOException {
        try (DelayMatcher matcher = DelayMatcher.builder().build()) {
            FlowMeter.Builder digests = FlowMeter.builder().with(Delay::new);
            try (FlowMeter first = digests.build(matcher.first());
                    FlowMeter second = digests.build(matcher.second())) {
                first.run(Captures.of(Path.of(args[0])));
                second.run(Captures.of(Path.of(args[1])));
            }
            DelayReport report = matcher.match();
            DelaySummary forward = report.forward();
            System.out.println(forward.medianMicros() + " us, " + forward.lost() + " lost");
            report.warnings().forEach(System.err::println);
        }
    }
}
