package io.weir.metering.source;

import static io.weir.metering.source.Packets.MACS;
import static io.weir.metering.source.Packets.ipv4;
import static io.weir.metering.source.Packets.ipv6;
import static io.weir.metering.source.Packets.udpHeader;
import static org.assertj.core.api.Assertions.assertThat;

import io.weir.metering.PacketSource;
import io.weir.metering.source.Interfaces.BackEnd;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class FanOutTest {
    private static final int PAIRS = 60;

    /** What may stand between the Ethernet addresses and IP. TYPE is the EtherType, and PPP is PPP's twin of it. */
    private static final List<String> SHIMS = List.of(
            "TYPE",
            "8100 0007 TYPE",
            "88a8 0007 8100 0008 TYPE",
            "8847 00010140",
            "8100 0007 8847 00010040 00011040 00012140",
            "8864 1100 0001 0040 PPP",
            "0040 aaaa03 000000 TYPE",
            "8847 00010140 00000000" + MACS + "TYPE",
            "8847 00010140 00000007" + MACS + "8100 0007 TYPE",
            "8847 00010140 440000000001 020000000002 TYPE",
            "8847 00010140 600000000001 020000000002 88a8 0007 8100 0008 TYPE",
            "8847 00010140 6c0000000001 020000000002 8864 1100 0001 0040 PPP",
            "8926 40010002 TYPE",
            "893f 600100020000 8100 0007 TYPE",
            "8909 010100010007 TYPE",
            "8903 4020" + MACS + "TYPE",
            "88a8 0007 88e7 60000001" + MACS + "TYPE");

    @AutoClose
    private final Lab lab = new Lab();

    @BeforeEach
    void link() {
        lab.link("p1", "p2");
    }

    @Test
    void allFramesBetweenTwoHostsReachOnePartAndFragmentsStayApart() throws IOException {
        try (Interfaces source = Interfaces.builder("p1", "p2").open()) {
            List<PacketSource> parts = source.fanOut(3);
            int sent = 0;
            for (int pair = 0; pair < PAIRS; pair++) {
                for (String frame : conversation(pair)) {
                    lab.receive("p1", 1, frame);
                    lab.send("p2", 1, frame);
                    sent += 2;
                }
            }

            Map<String, PacketSource> partOfPair = new HashMap<>();
            for (PacketSource part : parts) {
                List<Seen> frames = new Recorder().drain(part).frames;
                assertThat(frames).as("a fair share").hasSizeGreaterThan(PAIRS * SHIMS.size());
                for (Seen seen : frames) {
                    String pair = seen.hex().substring(seen.hex().length() - 16);
                    assertThat(partOfPair.computeIfAbsent(pair, key -> part))
                            .as(seen.hex())
                            .isSameAs(part);
                }
                sent -= frames.size();
            }
            assertThat(sent).as("frames that were lost").isZero();
            assertThat(partOfPair).hasSize(PAIRS);
        }
    }

    /** Both directions under every shim, and two fragments. Each frame ends with the pair's number. */
    private static List<String> conversation(int pair) {
        boolean old = pair % 2 == 0;
        String mark = "%016x".formatted(pair);
        String request = udpHeader(1000 + pair, 53, 8) + mark;
        String reply = udpHeader(53, 1000 + pair, 8) + mark;
        int client = 100 + pair;
        List<String> frames = new ArrayList<>();
        for (String shim : SHIMS) {
            String link = MACS + shim.replace("TYPE", old ? "0800" : "86dd").replace("PPP", old ? "0021" : "0057");
            frames.add(link + (old ? ipv4(client, 1, 0, request) : ipv6(client, 1, request)));
            frames.add(link + (old ? ipv4(1, client, 0, reply) : ipv6(1, client, reply)));
        }
        if (old) {
            frames.add(MACS + "0800" + ipv4(client, 1, 0x2000, request));
            frames.add(MACS + "0800" + ipv4(client, 1, 2, mark));
        }
        return frames;
    }

    @Test
    void theWholeStillGivesEveryFrameOnceAfterItWasDivided() throws IOException {
        Interfaces source = Interfaces.builder("p1").filter("udp").open();
        lab.receive("p1", 5, Packets.udp(53, 20));
        List<PacketSource> parts = source.fanOut(2);
        for (int host = 0; host < 20; host++) {
            lab.receive("p1", 1, MACS + "0800" + ipv4(host, 1, 0, udpHeader(1, 2, 0)));
            lab.receive("p1", 1, MACS + "0806" + "00".repeat(28));
        }

        assertThat(source.fanOut(2)).hasSize(2).isEqualTo(parts);
        assertThat(source.fanOut(1)).containsExactly(source);
        assertThat(new Recorder().drain(source).frames).hasSize(25);
        assertThat(parts.get(1).poll(frame -> {})).isEqualTo(PacketSource.END);
    }

    @Test
    void libpcapCannotBeDivided() throws IOException {
        try (Interfaces source = Interfaces.builder("p1").backEnd(BackEnd.PCAP).open()) {
            assertThat(source.fanOut(2)).containsExactly(source);
        }
    }
}
