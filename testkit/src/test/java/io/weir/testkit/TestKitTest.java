package io.weir.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.tuple;

import io.weir.api.Exporter;
import io.weir.api.FlowRecord;
import io.weir.metering.FlowMeter;
import io.weir.metering.extension.Egress;
import io.weir.testing.Needs;
import io.weir.testing.Program;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TestKitTest {
    private static final TestPacket QUERY =
            TestPacket.udp("192.0.2.1", 5000, "198.51.100.2", 9).payload("odd");

    @Test
    void tsharkFindsTheFieldsAndEveryChecksumRight(@TempDir Path folder) throws IOException {
        List<TestPacket> packets = List.of(
                QUERY.vlan(7).ttl(3),
                TestPacket.tcp("192.0.2.1", 5000, "198.51.100.2", 9)
                        .flags(TestPacket.SYN)
                        .sequence(4_000_000_000L, 0)
                        .reply(),
                TestPacket.icmp("192.0.2.1", "198.51.100.2", 8, 0).payload(5),
                TestPacket.udp("2001:db8::1", 5000, "2001:db8::2", 9).payload(100),
                TestPacket.icmp("2001:db8::1", "2001:db8::2", 128, 0));
        ByteBuffer pcap = ByteBuffer.allocate(1024)
                .putInt(0xa1b2c3d4)
                .putInt(0x20004)
                .putLong(0)
                .putInt(65535)
                .putInt(1);
        for (TestPacket packet : packets) {
            pcap.putLong(0)
                    .putInt(packet.octets().length)
                    .putInt(packet.octets().length)
                    .put(packet.octets());
        }
        Path file = Files.write(folder.resolve("test.pcap"), Arrays.copyOf(pcap.array(), pcap.position()));
        List<String> fields = Stream.of(
                        "vlan.id",
                        "ip.ttl",
                        "ip.len",
                        "ipv6.plen",
                        "tcp.srcport",
                        "tcp.seq_raw",
                        "ip.checksum.status",
                        "udp.checksum.status",
                        "tcp.checksum.status",
                        "icmp.checksum.status",
                        "icmpv6.checksum.status")
                .map(name -> "-e" + name)
                .toList();
        List<String> checks = Stream.of("ip", "udp", "tcp")
                .map(name -> "-o" + name + ".check_checksum:TRUE")
                .toList();

        String shown = Program.run(Needs.tool("tshark"), "-r", file, checks, "-Tfields", "-Eseparator=,", fields)
                .succeeded()
                .out();

        assertThat(shown.lines())
                .containsExactly(
                        "7,3,31,,,,1,1,,,",
                        ",64,40,,9,4000000000,1,,1,,",
                        ",64,33,,,,1,,,1,",
                        ",,,108,,,,1,,,",
                        ",,,8,,,,,,,1");
    }

    @Test
    void theMeterHasFinishedAndTheChainIsClosed() {
        RecordingExporter recorded = TestMeter.run(
                FlowMeter.builder().biflow(true).with(Egress::new),
                next -> Exporter.filter(record -> true, next),
                List.of(QUERY.forwardedTo(4, 5), QUERY.reply(), QUERY.at(Duration.ofHours(1))));

        assertThat(recorded.flows())
                .extracting(
                        FlowRecord::start,
                        FlowRecord::egress,
                        flow -> flow.reverse().isPresent())
                .containsExactly(
                        tuple(TestPacket.START, List.of(4, 5), true),
                        tuple(TestPacket.START.plusSeconds(3600), List.of(), false));
        assertThat(recorded.isClosed()).isTrue();
        assertThat(recorded.time()).isEqualTo(TestPacket.START.plusSeconds(3600));
    }

    @Test
    void aNameIsNoAddress() {
        assertThatIllegalArgumentException().isThrownBy(() -> TestPacket.udp("localhost", 1, "192.0.2.1", 1));
    }
}
