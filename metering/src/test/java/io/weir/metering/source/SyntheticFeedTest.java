package io.weir.metering.source;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.metering.Direction;
import io.weir.metering.FrameHandler;
import io.weir.metering.PacketSource;
import io.weir.metering.source.SyntheticFeed.Scenario;
import io.weir.testing.Allocation;
import io.weir.testing.Needs;
import io.weir.testing.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SyntheticFeedTest {
    private static Recorder feed(Scenario scenario, int packets, long seed) throws IOException {
        return new Recorder().drain(SyntheticFeed.of(scenario, packets, seed));
    }

    @ParameterizedTest
    @EnumSource
    void theSeedDecidesEverything(Scenario scenario) throws IOException {
        assertThat(feed(scenario, 5000, 1).frames)
                .hasSize(5000)
                .isEqualTo(feed(scenario, 5000, 1).frames)
                .isNotEqualTo(feed(scenario, 5000, 2).frames);
    }

    @ParameterizedTest
    @EnumSource
    void framesComeInTimeAndCrossNamedInterfaces(Scenario scenario) throws IOException {
        Recorder feed = feed(scenario, 1000, 1);

        assertThat(feed.frames).extracting(Seen::timeNanos).isSorted().doesNotHaveDuplicates();
        assertThat(feed.frames).allSatisfy(seen -> {
            assertThat(seen.direction()).isEqualTo(Direction.INGRESS);
            assertThat(feed.names).containsEntry(seen.interfaceIndex(), "port" + seen.interfaceIndex());
            assertThat(seen.egress())
                    .isNotEmpty()
                    .isSubsetOf(feed.names.keySet())
                    .doesNotContain(seen.interfaceIndex());
        });
    }

    @Test
    void tsharkFindsSoundHeadersOfEveryKind(@TempDir Path folder) throws IOException {
        CaptureBuilder file = new CaptureBuilder(false).pcap(0xa1b2c3d4, 1);
        for (Scenario scenario : Scenario.values()) {
            for (Seen seen : feed(scenario, scenario == Scenario.MIXED ? 5000 : 50, 1).frames) {
                file.put(0L, seen.capturedLength(), seen.wireLength(), seen.hex());
            }
        }
        Path capture = Files.write(folder.resolve("feed.pcap"), file.octets());
        // The payloads are filler, so they go to a protocol that takes anything.
        String[] options = "-o ip.check_checksum:TRUE -d tcp.port==1-65535,echo -d udp.port==1-65535,echo".split(" ");
        String sound = "(ip.checksum.status == 1 or ipv6) and not (_ws.malformed or tcp.analysis.flags"
                + " or ip.bogus_ip_length or udp.length.bad or ipv6.plen_exceeds_framing)";

        String found = Program.run(
                        Needs.tool("tshark"), "-nr", capture, options, "-Y", sound, "-Tfields", "-eframe.protocols")
                .succeeded()
                .out();

        assertThat(found.lines().count()).isEqualTo(5100);
        assertThat(found).contains("ip:tcp", "ip:udp", "ip:icmp", "ipv6:tcp", "ipv6:udp", "icmpv6", "vlan", "mpls");
    }

    @Test
    void multicastHasFixedChangingAndBalancedEgress() throws IOException {
        Map<String, Set<List<Integer>>> egressByStream = new HashMap<>();
        List<Seen> frames = feed(Scenario.MULTICAST, 1000, 7).frames;
        for (Seen seen : frames) {
            int udp = seen.hex().length() - 2 * (8 + 64);
            egressByStream
                    .computeIfAbsent(seen.hex().substring(udp, udp + 4), port -> new HashSet<>())
                    .add(seen.egress());
        }

        assertThat(frames.get(0).egress()).containsExactly(1, 4, 8);
        assertThat(egressByStream.values())
                .hasSize(16)
                .anyMatch(sets -> sets.size() > 1 && sets.stream().anyMatch(ports -> ports.size() > 1))
                .anyMatch(sets -> sets.size() > 1 && sets.stream().allMatch(ports -> ports.size() == 1));
    }

    @Test
    void noTwoDelayPacketsShareAPayload() throws IOException {
        assertThat(feed(Scenario.DELAY, 5000, 1).frames)
                .extracting(seen -> seen.hex().substring(seen.hex().length() - 128))
                .doesNotHaveDuplicates();
    }

    @ParameterizedTest
    @EnumSource
    void nothingIsAllocatedPerPacket(Scenario scenario) {
        FrameHandler ignore = frame -> {};
        SyntheticFeed feed = SyntheticFeed.of(scenario, 100_000, 1);
        feed.poll(ignore);
        long before = Allocation.ofThisThread();
        while (feed.poll(ignore) != PacketSource.END) {
            // Only the feed works.
        }
        assertThat(Allocation.ofThisThread() - before).isLessThan(50_000);
    }
}
