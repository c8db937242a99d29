package io.weir.cli.networks;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.weir.testing.Await;
import io.weir.testing.Namespace;
import io.weir.testing.Needs;
import io.weir.testing.Program;
import io.weir.testing.Weir;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** A probe on a host as hosts are: with stacked interfaces, interfaces that come and go, and stalls. */
@ParameterizedClass
@ValueSource(strings = {"afpacket", "pcap"})
class LiveHostTest {
    /** Sends identical packets, evenly over some seconds. */
    private static final String SEND = """
            import socket, sys, time
            address, port, count, seconds = sys.argv[1], int(sys.argv[2]), int(sys.argv[3]), float(sys.argv[4])
            out = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
            out.setsockopt(socket.IPPROTO_IP, 10, 2)  # With IP_PMTUDISC_DO the identification is always 0.
            out.bind(("", 4000))
            for _ in range(count):
                out.sendto(bytes(100), (address, port))
                time.sleep(seconds / count)
            """;

    private final String backEnd;

    @AutoClose
    private final Namespace host = new Namespace();

    @AutoClose
    private final Namespace guest = new Namespace();

    LiveHostTest(String backEnd) {
        this.backEnd = backEnd;
    }

    private Program probe(Object... options) {
        return Program.start(host.command(Weir.command("probe", "--capture", backEnd, "--json", options)))
                .awaitOutput("capturing on");
    }

    private void link() {
        host.link("port", guest, "eth0");
        guest.shell("ip address add 192.0.2.1/24 dev eth0");
    }

    private static List<String> sender(Namespace from, String address, int port, int count, double seconds) {
        return from.command(Needs.tool("python3"), "-c", SEND, address, port, count, seconds);
    }

    private static void send(Namespace from, String address, int port, int count) {
        Program.run(sender(from, address, port, count, 0)).succeeded();
    }

    /** Each flow of the test's own traffic, as its port and its packets. */
    private static List<String> counts(Program probe) {
        List<JsonNode> flows = Probed.flows(probe.terminate()).stream()
                .filter(flow -> flow.get("sourceTransportPort").asInt() == 4000)
                .toList();
        return Probed.fields(flows, "destinationTransportPort", "packetDeltaCount");
    }

    @Test
    void anyCountsAPacketOnceThatPassesABridgeAndADeviceAboveIt() {
        link();
        host.shell("""
                ip link add bridge0 up type bridge
                ip link set port master bridge0
                ip address add 192.0.2.2/24 dev bridge0
                ip link add link bridge0 name upper up type macvlan
                ip address add 198.51.100.2/24 dev upper
                echo 1 > /proc/sys/net/ipv4/conf/all/arp_ignore
                """);
        guest.shell("ip address add 198.51.100.1/24 dev eth0");
        Await.until("the port to forward", () -> host.shell("bridge link").contains("state forwarding"));

        try (Program probe = probe("-i", "any", "--idle-timeout", "60s", "--threads", 2)) {
            send(guest, "192.0.2.2", 5001, 100);
            send(host, "192.0.2.1", 5002, 100);
            send(guest, "198.51.100.2", 5003, 100);
            send(host, "198.51.100.1", 5004, 100);

            assertThat(counts(probe)).containsExactlyInAnyOrder("5001 100", "5002 100", "5003 100", "5004 100");
        }
    }

    @Test
    void anyCountsAPacketAgainThatASecondBridgeForwards() {
        link();
        host.shell("""
                ip link add first up type bridge
                ip link add second up type bridge
                ip link add near type veth peer name far
                ip link set near up master first
                ip link set far up master second
                ip link set port master second
                ip address add 192.0.2.2/24 dev first
                echo 1 > /proc/sys/net/ipv4/conf/all/arp_ignore
                """);
        Await.until(
                "the ports to forward",
                () -> host.shell("bridge link | grep -c 'state forwarding' || true")
                        .contains("3"));

        try (Program probe = probe("-i", "any", "--idle-timeout", "60s")) {
            Program.run(sender(host, "192.0.2.1", 5001, 10, 0.1)).succeeded();

            // Out of the first bridge, into the second, and out of that.
            assertThat(counts(probe)).containsExactly("5001 10", "5001 10", "5001 10");
        }
    }

    @Test
    void theOnlyInterfaceIsMeteredAgainWhenItIsBack() {
        link();
        host.shell("ip address add 192.0.2.2/24 dev port");
        try (Program probe = probe("-i", "port", "--idle-timeout", "60s")) {
            send(guest, "192.0.2.2", 5001, 10);
            host.shell("ip link delete port");
            probe.awaitOutput("the interface port was removed");
            link();
            host.shell("ip address add 192.0.2.2/24 dev port");
            probe.awaitOutput("is metered again");
            send(guest, "192.0.2.2", 5002, 20);

            assertThat(counts(probe)).containsExactlyInAnyOrder("5001 10", "5002 20");
        }
    }

    @Test
    void aRenamedInterfaceIsMeteredUntilAnotherTakesItsName() {
        link();
        host.shell("ip address add 192.0.2.2/24 dev port");
        try (Program probe = probe("-i", "port", "--idle-timeout", "60s")) {
            host.shell("ip link set port down; ip link set port name former; ip link set former up");
            Await.until("the link", () -> guest.shell("ip link show eth0").contains("state UP"));
            send(guest, "192.0.2.2", 5001, 10);
            host.link("port", guest, "eth1");
            host.shell("ip address add 198.51.100.2/24 dev port");
            guest.shell("ip address add 198.51.100.1/24 dev eth1");
            probe.awaitOutput("is metered again");
            send(guest, "192.0.2.2", 5002, 20);
            send(guest, "198.51.100.2", 5003, 30);

            assertThat(counts(probe)).containsExactlyInAnyOrder("5001 10", "5003 30");
        }
    }

    @Test
    void aStalledProbeDoesNotExpireAFlowWhosePacketsWait() {
        link();
        host.shell("ip address add 192.0.2.2/24 dev port");
        try (Program probe = probe("-i", "port", "--idle-timeout", "1500ms")) {
            String signals = "sleep 0.7; kill -STOP $0; sleep 2.2; kill -CONT $0";
            try (Program sender = Program.start(sender(guest, "192.0.2.2", 5001, 30, 3.5))) {
                Program.run("sh", "-c", signals, probe.process().pid()).succeeded();
                sender.await().succeeded();
            }

            assertThat(counts(probe)).containsExactly("5001 30");
        }
    }
}
