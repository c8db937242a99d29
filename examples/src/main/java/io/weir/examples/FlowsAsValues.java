package io.weir.examples;

import io.weir.api.FlowRecord;
import io.weir.collector.IpfixReader;
import io.weir.metering.FlowMeter;
import io.weir.metering.source.Captures;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Prints the large flows of a capture, and then sums up an export. Pass both files. */
public final class FlowsAsValues {
    private FlowsAsValues() {}

    public static void main(String[] args) {
        try (Stream<FlowRecord> flows = FlowMeter.builder().flows(Captures.of(Path.of(args[0])))) {
            flows.filter(flow -> flow.octets() > 1000).forEach(System.out::println);
        }
        try (Stream<FlowRecord> flows = IpfixReader.builder().flows(Path.of(args[1]))) {
            System.out.println(flows.mapToLong(FlowRecord::packets).sum() + " packets");
        }
    }
}
