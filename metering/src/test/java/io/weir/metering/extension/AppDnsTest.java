package io.weir.metering.extension;

import static io.weir.metering.extension.Wire.ACK;
import static io.weir.metering.extension.Wire.dnsName;
import static io.weir.metering.extension.Wire.dnsQuery;
import static io.weir.metering.extension.Wire.hex;
import static io.weir.metering.extension.Wire.ipv4;
import static io.weir.metering.extension.Wire.join;
import static io.weir.metering.extension.Wire.tcp;
import static io.weir.metering.extension.Wire.text;
import static io.weir.metering.extension.Wire.udp;
import static io.weir.metering.extension.Wire.vector;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class AppDnsTest {
    /** Its names point to the question at 0x0c, to its second label at 0x10, and to the first answer's data at 0x2d. */
    static final byte[] RESPONSE = join(
            hex("0007 8180 0001 0007 0000 0000"),
            join(dnsName("wWw.Example.org"), hex("0001 0001")),
            hex("c00c 0005 0001 0000003c 0006 03 63646e c010"),
            hex("c02d 0001 0001 0000003c 0004 c0000201"),
            hex("c02d 001c 0001 0000003c 0010 20010db8 00000000 00000000 00000001"),
            hex("c010 000f 0001 0000003c 0004 000a c02d"),
            hex("c010 0021 0001 0000003c 0008 0000 0000 01bb c00c"),
            hex("c010 0010 0001 0000003c 0005 0161 026263"),
            hex("00 002e 0001 0000003c 0002 0000"));

    private static byte[] toPort(int port, byte[] message) {
        return ipv4(1, 2, 17, udp(40000, port, message));
    }

    private static byte[] answer(byte[] message) {
        return ipv4(2, 1, 17, udp(53, 40000, message));
    }

    @Test
    void aBiflowListsQuestionsAndThenAnswersWithTheirNamesSpeltAsOnTheWire() {
        Rig rig = Rig.biflow(App::new).send(toPort(53, dnsQuery(7, "wWw.Example.org")), answer(RESPONSE));
        assertThat(rig.row().lists())
                .containsExactly(
                        List.of("7 0", "7 wWw.Example.org 1"),
                        List.of(
                                "7 1 0",
                                "7 wWw.Example.org 1",
                                "7 wWw.Example.org 5 60 cdn.Example.org",
                                "7 cdn.Example.org 1 60 192.0.2.1",
                                "7 cdn.Example.org 28 60 2001:db8:0:0:0:0:0:1",
                                "7 Example.org 15 60 10 cdn.Example.org",
                                "7 Example.org 33 60 443 wWw.Example.org",
                                "7 Example.org 16 60 a bc",
                                "7 . 46 60"));
    }

    @Test
    void aResponseWithoutAQuestionStillGivesItsCode() {
        assertThat(new Rig(App::new)
                        .send(answer(hex("0009 8185 0000 0000 0000 0000")))
                        .items())
                .containsExactly("9 1 5");
    }

    @Test
    void mdnsLlmnrAndDnsOnOtherPortsAreReadButNetbiosIsNot() {
        Rig rig = new Rig(App::new)
                .send(toPort(5353, dnsQuery(1, "a")), toPort(5355, dnsQuery(2, "b")), toPort(443, dnsQuery(3, "c")))
                .send(toPort(137, dnsQuery(4, "CA".repeat(16))));
        assertThat(rig.items()).containsExactlyInAnyOrder("1 0", "1 a 1", "2 0", "2 b 1", "3 0", "3 c 1");
    }

    @Test
    void messagesOverTcpAreReadWhereverTheSegmentsEnd() {
        byte[] stream = join(vector(2, dnsQuery(1, "a.example")), vector(2, dnsQuery(2, "b.example")));
        for (int cut = 1; cut < stream.length; cut++) {
            Rig rig = new Rig(App::new)
                    .send(ipv4(1, 2, 6, tcp(40000, 53, 0, ACK, Arrays.copyOf(stream, cut))))
                    .send(ipv4(1, 2, 6, tcp(40000, 53, cut, ACK, Arrays.copyOfRange(stream, cut, stream.length))));
            assertThat(rig.items()).containsExactly("1 0", "1 a.example 1", "2 0", "2 b.example 1");
        }
    }

    @Test
    void theFragmentsOfAMessageAreJoinedAndWhatCameOfAnIncompleteOneIsListed() {
        List<String> whole = new Rig(App::new).send(answer(RESPONSE)).items();
        for (byte[] packet : List.of(
                answer(RESPONSE),
                Wire.ipv6(2, 1, 17, udp(53, 40000, RESPONSE)),
                ipv4(2, 1, 6, tcp(53, 40000, 5, ACK, vector(2, RESPONSE))))) {
            byte[] first = Wire.fragment(packet, 0, 56);
            assertThat(new Rig(App::new)
                            .send(first, Wire.fragment(packet, 96, 999), Wire.fragment(packet, 56, 96))
                            .items())
                    .isEqualTo(whole);
            assertThat(new Rig(App::new).send(first).items()).startsWith("7 1 0", "7 wWw.Example.org 1");
        }
    }

    @Test
    void whatIsNotDnsOnItsPortListsNothing() {
        byte[] loop = hex("0001 0100 0001 0000 0000 0000 c00c 0001 0001");
        Rig rig = new Rig(App::new).send(toPort(53, loop), toPort(53, text("a tunnel's noise, no DNS")));
        assertThat(rig.row().lists()).isEmpty();
    }

    @Test
    void octetsThatAreNoUtf8AreReplaced() {
        String name = "caf\u00c3\u00a9.\u00ff\u00c0\u0080.\u00ed\u00a0\u0080.\u00e2\u0082";
        assertThat(new Rig(App::new).send(toPort(53, dnsQuery(1, name))).items())
                .contains("1 caf\u00e9.\ufffd\ufffd\ufffd.\ufffd\ufffd\ufffd.\ufffd\ufffd 1");
    }

    @Test
    void messagesBeyondTheBoundAreCounted() {
        Rig rig = new Rig(App.listingAtMost(2));
        for (int id = 1; id <= 5; id++) {
            rig.send(toPort(53, dnsQuery(id, "a")));
        }
        assertThat(rig.items()).containsExactly("1 0", "1 a 1", "2 0", "2 a 1");
        assertThat(rig.row().number("unlistedMessageCount")).isEqualTo(3);
    }

    @Test
    void compressionCannotBlowUpTheList() {
        String name = ("x".repeat(62) + ".").repeat(3) + "example";
        byte[] bomb = join(
                hex("0001 0100 1389 0000 0000 0000"),
                dnsName(name),
                hex("0001 0001"),
                hex("c00c 0001 0001".repeat(5000)));
        Rig rig = new Rig(App::new).send(toPort(53, bomb));
        assertThat(rig.items()).hasSizeBetween(300, 65536 / name.length());
        assertThat(rig.row().number("unlistedMessageCount")).isEqualTo(1);
    }
}
