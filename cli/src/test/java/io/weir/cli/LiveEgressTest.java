package io.weir.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.weir.testing.Await;
import io.weir.testing.Namespace;
import io.weir.testing.Needs;
import io.weir.testing.Program;
import io.weir.testing.Weir;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.assertj.core.data.Percentage;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Egress lists from the kernel's own bridge and router. A device has four ports, and a host on each. */
class LiveEgressTest {
    /** Port N has the interface index 10 + N. */
    private static final List<String> PORTS = List.of("-i", "port1", "-i", "port2", "-i", "port3", "-i", "port4");

    private static final String SEND = """
            import socket, sys
            address, port, count = sys.argv[1], int(sys.argv[2]), int(sys.argv[3])
            out = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
            out.bind(("", 4000))
            for _ in range(count):
                out.sendto(bytes(100), (address, port))
            """;

    private static final String RECEIVE = """
            import socket, sys
            member = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
            member.setsockopt(socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP, socket.inet_aton("233.252.0.3") + bytes(4))
            sys.stdin.read()
            """;

    private final List<Namespace> hosts = new ArrayList<>();
    private final List<Program> probes = new ArrayList<>();
    private Namespace device;

    @BeforeEach
    void wire() {
        Needs.tool("python3");
        device = new Namespace();
        for (int port = 1; port <= 4; port++) {
            Namespace host = new Namespace();
            hosts.add(host);
            device.shell("ip link add port%d index %d up type veth peer name eth0 netns %s"
                    .formatted(port, 10 + port, host.name()));
            host.shell("echo 2 > /proc/sys/net/ipv4/conf/eth0/force_igmp_version; ip link set eth0 up");
        }
    }

    @AfterEach
    void unwire() {
        probes.forEach(Program::close);
        hosts.forEach(Namespace::close);
        if (device != null) {
            device.close();
        }
    }

    @Test
    void bridgeShowsEachSemanticOnNamedPortsAndOnAny() throws IOException {
        device.shell("""
                ip link add bridge0 index 20 type bridge mcast_snooping 0
                for port in 1 2 3 4; do ip link set port$port master bridge0; done
                ip address add 192.0.2.254/24 dev bridge0
                ip link set bridge0 up
                """);
        for (int port = 1; port <= 4; port++) {
            host(port).shell("ip address add 192.0.2.%d/24 dev eth0; ip route add default dev eth0".formatted(port));
        }
        Await.until(
                "the ports to forward", () -> device.shell("bridge link").split("state forwarding", -1).length == 5);
        probe(PORTS, "--capture", "afpacket", "--threads", "2");
        probe(PORTS, "--capture", "pcap");
        probe("-i", "any");
        probes.forEach(probe -> probe.awaitOutput("capturing on"));

        send(host(1), "233.252.0.1", 5001, 500);

        host(1).shell("ip neighbour add 192.0.2.99 lladdr 02:00:00:00:00:99 dev eth0");
        for (int turn = 0; turn < 4; turn++) {
            device.shell("bridge fdb replace 02:00:00:00:00:99 dev port%d master static".formatted(2 + turn % 2));
            send(host(1), "192.0.2.99", 5002, 25);
        }

        send(host(1), "192.0.2.254", 5004, 10);

        device.shell("""
                ip link set bridge0 type bridge mcast_query_response_interval 10
                ip link set bridge0 type bridge mcast_snooping 1 mcast_querier 1
                bridge link set dev port3 fastleave on
                """);
        try (Program staying = join(2);
                Program leaving = join(3)) {
            send(host(1), "233.252.0.3", 5003, 50);
            leaving.await().succeeded();
            Await.until("the receiver to leave", () -> !isMember(3));
            send(host(1), "233.252.0.3", 5003, 50);
            staying.await().succeeded();
        }

        for (Program probe : probes) {
            List<JsonNode> records = records(probe);
            assertThat(flows(records))
                    .containsExactly(
                            Map.entry(5001, "in 11: 500 packets, 1500 multicast copies, allOf [12,13,14]"),
                            Map.entry(5002, "in 11: 100 packets, 100 copies, exactlyOneOf [12,13]"),
                            Map.entry(5003, "in 11: 100 packets, 150 multicast copies, oneOrMoreOf [12,13]"),
                            Map.entry(5004, "in 11: 10 packets, 0 copies, undefined []"));
            assertThat(records)
                    .filteredOn(record -> record.has("interfaceName"))
                    .map(record -> record.get("ingressInterface") + "="
                            + record.get("interfaceName").asText())
                    .containsAll(IntStream.rangeClosed(1, 4)
                            .mapToObj(port -> (10 + port) + "=port" + port)
                            .toList());
        }
    }

    @Test
    void routerCountsWhatItSendsOrTranslatesOnceAsOutgoing() throws IOException {
        route();
        // Without offload on its way out, the router finishes the checksum that the sender left open.
        device.shell("""
                %s -K port2 tx off
                nft 'add table ip t; add chain ip t c { type nat hook postrouting priority 100; }'
                nft add rule ip t c oifname port3 masquerade
                """.formatted(Needs.tool("ethtool")));
        probe(PORTS).awaitOutput("capturing on");

        send(host(1), "10.0.2.2", 5001, 20);
        send(host(1), "10.0.3.2", 5002, 20);
        send(device, "10.0.4.2", 5003, 20);

        assertThat(flows(records(probes.get(0))))
                .containsExactly(
                        Map.entry(5001, "in 11: 20 packets, 20 copies, undefined [12]"),
                        Map.entry(
                                5002,
                                "in 11: 20 packets, 0 copies, undefined []; out 13: 20 packets, 0 copies, undefined []"),
                        Map.entry(5003, "out 14: 20 packets, 0 copies, undefined []"));
    }

    @Test
    void transitAgreesWithTheCountersOfNftablesAndTheTimesOfTcpdump() throws IOException {
        route();
        device.shell("""
            %s qdisc add dev port3 root tbf rate 100kbit burst 400 limit 100000
            nft -f - <<END
            table ip t {
                counter port2 {}; counter port3 {}; counter port4 {}; counter dropped {}
                chain forward {
                    type filter hook forward priority 0
                    udp dport 5001 numgen inc mod 4 0 counter name dropped drop
                    udp sport 4000 counter name oifname map { port2 : port2, port3 : port3, port4 : port4 }
                }
                chain translate { type nat hook postrouting priority 100; oifname port4 meta l4proto udp masquerade to :7000; }
            }
            END
            """.formatted(Needs.tool("tc")));
        probe(PORTS, "--with", "transit", "--capture", "afpacket");
        probe(PORTS, "--with", "transit", "--capture", "pcap");
        probe("-i", "any", "--with", "transit");
        probes.forEach(probe -> probe.awaitOutput("capturing on"));

        double slowNanos;
        try (Program tcpdump = Program.start(
                device.command(Needs.tool("tcpdump"), "-i", "any", "-ttn", "-s", 100, "-c", 60, "udp port 5002"))) {
            tcpdump.awaitOutput("listening on");
            send(host(1), "10.0.3.2", 5002, 30);
            slowNanos = tcpdump.await()
                            .succeeded()
                            .out()
                            .lines()
                            .mapToLong(line -> Long.parseLong(line.split(" ", 2)[0].replace(".", ""))
                                    * (line.contains(" Out ") ? 1 : -1))
                            .sum()
                    * 1000.0
                    / 30;
        }
        send(host(1), "10.0.2.2", 5001, 100);
        send(host(1), "10.0.4.2", 5003, 20);
        send(host(1), "10.0.1.1", 5004, 10);

        assertThat(slowNanos).isGreaterThan(1e7);
        for (Program probe : probes) {
            Map<Integer, JsonNode> flows = records(probe).stream()
                    .filter(flow -> flow.path("protocolIdentifier").asInt() == 17)
                    .collect(Collectors.toMap(
                            flow -> flow.get("destinationTransportPort").asInt(), flow -> flow));
            for (int port = 2; port <= 4; port++) {
                JsonNode left = flows.get(4999 + port).at("/subTemplateList/records/0");
                assertThat(left.get("egressInterface").asInt()).isEqualTo(10 + port);
                assertThat(counter("port" + port))
                        .contains("packets " + left.get("packetDeltaCount") + " bytes " + left.get("octetDeltaCount")
                                + "\n");
            }
            assertThat(counter("dropped")).contains("packets 25 ");
            assertThat(flows.get(5001).get("unforwardedPacketDeltaCount").asInt())
                    .isEqualTo(25);
            assertThat(flows.get(5002)
                            .at("/subTemplateList/records/0/meanTransitNanoseconds")
                            .asDouble())
                    .isCloseTo(slowNanos, Percentage.withPercentage(5));
            assertThat(flows.get(5003).get("postNATSourceIPv4Address").asText()).isEqualTo("10.0.4.1");
            assertThat(flows.get(5003).get("postNAPTSourceTransportPort").asInt())
                    .isEqualTo(7000);
            assertThat(flows.get(5004).get("unforwardedPacketDeltaCount").asInt())
                    .isEqualTo(10);
            assertThat(flows.get(5004).get("forwardingStatus").asInt()).isZero();
        }
    }

    private String counter(String name) {
        return device.shell("nft list counter ip t " + name);
    }

    /** Makes the device a router, with the network 10.0.N.0 on port N. */
    private void route() {
        Needs.tool("nft");
        for (int port = 1; port <= 4; port++) {
            device.shell("ip address add 10.0.%d.1/24 dev port%d".formatted(port, port));
            host(port)
                    .shell("ip address add 10.0.%d.2/24 dev eth0; ip route add default via 10.0.%d.1"
                            .formatted(port, port));
        }
        device.shell("echo 1 > /proc/sys/net/ipv4/ip_forward");
    }

    private Namespace host(int port) {
        return hosts.get(port - 1);
    }

    private Program probe(Object... options) {
        Program probe = Program.start(
                device.command(Weir.command("probe", options, "--with", "egress", "--json", "--idle-timeout", "60s")));
        probes.add(probe);
        return probe;
    }

    private static void send(Namespace from, String address, int port, int count) {
        Program.run(from.command("python3", "-c", SEND, address, port, count)).succeeded();
    }

    /** Starts a receiver, and waits until the bridge has noticed its IGMP report. */
    private Program join(int port) {
        Program receiver = Program.start(host(port).command("python3", "-c", RECEIVE));
        Await.until("the receiver to join", () -> isMember(port));
        return receiver;
    }

    private boolean isMember(int port) {
        return device.shell("bridge mdb").contains("port" + port + " grp 233.252.0.3");
    }

    private static List<JsonNode> records(Program probe) throws IOException {
        String json = probe.terminate().succeeded().out();
        return new ObjectMapper()
                .readerFor(JsonNode.class)
                .<JsonNode>readValues(json)
                .readAll();
    }

    /** The records of the test's own traffic, by destination port. */
    private static Map<Integer, String> flows(List<JsonNode> records) {
        Map<Integer, String> flows = new TreeMap<>();
        for (JsonNode flow : records) {
            if (flow.path("sourceTransportPort").asInt() == 4000) {
                String place = flow.get("flowDirection").asInt() == 0
                        ? "in " + flow.get("ingressInterface")
                        : "out " + flow.get("egressInterface");
                String copies = flow.has("postMCastPacketDeltaCount")
                        ? flow.get("postMCastPacketDeltaCount") + " multicast"
                        : flow.get("postPacketDeltaCount").asText();
                String text = "%s: %s packets, %s copies, %s %s"
                        .formatted(
                                place,
                                flow.get("packetDeltaCount"),
                                copies,
                                flow.at("/basicList/semantic").asText(),
                                flow.at("/basicList/values"));
                flows.merge(
                        flow.get("destinationTransportPort").asInt(),
                        text,
                        (a, b) -> a.compareTo(b) < 0 ? a + "; " + b : b + "; " + a);
            }
        }
        return flows;
    }
}
