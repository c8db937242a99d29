package io.weir.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.weir.api.FlowRecord;
import io.weir.collector.IpfixReader;
import io.weir.testing.Needs;
import io.weir.testing.Program;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DeviceExamplesTest {
    private static final Path CAPTURE = Needs.root().resolve("src-test-pcaps/office.pcap");

    @TempDir
    Path folder;

    private static String run(Class<?> example, Object... words) {
        Program.Result result = Program.run(
                        Path.of(System.getProperty("java.home"), "bin", "java"),
                        "-XX:TieredStopAtLevel=1",
                        List.of("-cp", System.getProperty("java.class.path"), example.getName()),
                        words)
                .succeeded();
        assertThat(result.err()).isEmpty();
        return result.out();
    }

    private static List<FlowRecord> flows(Path file) {
        try (Stream<FlowRecord> flows = IpfixReader.builder().flows(file)) {
            return flows.toList();
        }
    }

    @Test
    void eachDestinationOfTheSwitchGetsOneBurstAndThePortsNames() {
        List<Path> files = List.of(folder.resolve("first.ipfix"), folder.resolve("second.ipfix"));

        run(SoftwareSwitch.class, files);

        for (Path file : files) {
            assertThat(flows(file).stream()
                            .collect(Collectors.groupingBy(
                                    flow -> flow.ingress() + " > " + flow.egress(),
                                    Collectors.summingLong(FlowRecord::packets))))
                    .isEqualTo(Map.of(
                            "1 > [2]",
                            7500L,
                            "2 > [3]",
                            7500L,
                            "3 > [1]",
                            7500L,
                            "1 > [2, 3]",
                            2500L,
                            "2 > [1, 3]",
                            2500L,
                            "3 > [1, 2]",
                            2500L));
            assertThat(Program.run(Needs.tool("ipfixDump"), "--in", file)
                            .succeeded()
                            .out())
                    .contains("port1", "port2", "port3");
        }
    }

    @Test
    void thePollerLosesNothingWhenItsCountersWrap() {
        List<String[]> flows = run(CounterPoller.class)
                .lines()
                .filter(line -> line.startsWith("192.0.2.1:"))
                .map(line -> line.split(" ", -1))
                .toList();

        assertThat(flows).hasSize(3);
        assertThat(flows.stream().mapToLong(words -> Long.parseLong(words[7])).sum())
                .isEqualTo(24 * 1_500_000_000L);
    }

    @Test
    void aCaptureAndItsExportsGiveTheSameValues() {
        Path all = folder.resolve("all.ipfix");
        Path large = folder.resolve("large.ipfix");
        long packets = Program.run(Needs.tool("tshark"), "-r", CAPTURE, "-Y", "ip or ipv6")
                .succeeded()
                .out()
                .lines()
                .count();

        run(LargeFlowsApart.class, CAPTURE, all, large);

        List<String> expected =
                new ArrayList<>(flows(large).stream().map(FlowRecord::toString).toList());
        assertThat(expected).isNotEmpty().hasSizeLessThan(flows(all).size());
        expected.add(packets + " packets");
        assertThat(run(FlowsAsValues.class, CAPTURE, all).lines()).isEqualTo(expected);
    }

    @Test
    void aJavaRecordArrives() {
        Path file = folder.resolve("load.ipfix");

        run(JavaRecords.class, file);

        assertThat(flows(file))
                .extracting(FlowRecord::ingress, FlowRecord::octets, FlowRecord::egress)
                .containsExactly(tuple(3, 1500L, List.of(4)));
    }
}
