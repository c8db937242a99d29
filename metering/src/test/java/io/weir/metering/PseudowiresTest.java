package io.weir.metering;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.api.Iana;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Nothing in a frame names what follows its labels, and a MAC address there can look like anything. */
class PseudowiresTest {
    private static final int FRAMES = 4000;
    private static final String LABEL = "8847 003e9140";
    private static final String V4 = Frames.ipv4(1, 2, 17, Frames.udp(1000, 2000));
    private static final String V6 = Frames.ipv6(1, 2, 17, Frames.udp(1000, 2000));
    private static final String ARP = "0001 0800 06 04 0002 020000000001 c0000201 020000000002 c0000202";

    private final SplittableRandom random = new SplittableRandom(4385);

    private String octets(int count) {
        byte[] octets = new byte[count];
        random.nextBytes(octets);
        return HexFormat.of().formatHex(octets);
    }

    /** Meters frames to unicast addresses that start like IP or a control word, and often hold the frame's length. */
    private Metered behindAnyAddresses(String controlWord, Function<Integer, String> rest) {
        return Metered.by(FlowMeter.builder(), meter -> {
            for (int i = 0; i < FRAMES; i++) {
                String payload = rest.apply(i);
                int length = 12 + Frames.octets(payload).length;
                String destination = "%x%x".formatted(List.of(0, 1, 4, 6).get(i % 4), 2 * random.nextInt(8))
                        + (i % 3 == 0 ? "00%04x%04x".formatted(length, length - 40) : octets(5));
                meter.onFrame(Frames.ethernet(LABEL + controlWord + destination + "00" + octets(5) + payload));
            }
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "00000000", "00001234"})
    void thePacketInAnEthernetFrameIsFoundWhateverItsAddresses(String controlWord) {
        List<String> payloads = List.of("0800" + V4, "86dd" + V6, "8100 0005 0800" + V4);

        Metered metered = behindAnyAddresses(controlWord, i -> payloads.get(i / 12 % 3));

        assertThat(metered.sum(Iana.PACKET_DELTA_COUNT)).isEqualTo(FRAMES);
        assertThat(metered.each(Iana.DESTINATION_TRANSPORT_PORT)).containsExactly(2000L, 2000L, 2000L);
        assertThat(metered.each(Iana.VLAN_ID)).containsExactlyInAnyOrder(0L, 0L, 5L);
    }

    @Test
    void aFrameWithoutIpGivesNoFlow() {
        List<String> types = List.of("0806" + ARP, "88cc", "88e5 2c00", "0040 424203", "8abc");

        Metered metered = behindAnyAddresses("", i -> types.get(i % 5) + octets(60 + random.nextInt(100)));

        assertThat(metered.flows()).isEmpty();
        assertThat(metered.counters().notIp()).isEqualTo(FRAMES);
    }

    /** They hold the frame's length where IP has its own, and go on as an IP header might. */
    @ParameterizedTest
    @ValueSource(strings = {"4500004e1234 4000401112ab", "4500004e1234 0000400112ab", "600000000026 3a40020000ab"})
    void addressesThatImitateIpGiveNoFlow(String addresses) {
        for (String type : List.of("88cc", "88b5", "6003", "0040")) {
            Frame frame = Frames.ethernet(LABEL + addresses + type + octets(64));

            assertThat(Metered.of(frame).flows()).as(type).isEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0x45, 0x46, 0x4c, 0x60, 0x6c})
    void randomFramesGiveNoFlowWhetherFullOrPadded(int firstOctet) {
        byte[] frame = Frames.octets(Frames.MACS + LABEL + "00".repeat(100));
        byte[] inner = new byte[100];
        Metered metered = Metered.by(FlowMeter.builder(), meter -> {
            for (int i = 0; i < 60_000; i++) {
                random.nextBytes(inner);
                inner[0] = (byte) firstOctet;
                inner[6] = (byte) (inner[6] & 0xfe);
                Arrays.fill(inner, i % 2 == 0 ? 20 : inner.length, inner.length, (byte) 0);
                System.arraycopy(inner, 0, frame, 18, inner.length);
                meter.onFrame(new Frame().wrap(frame, 0, frame.length));
            }
        });

        assertThat(metered.flows()).isEmpty();
    }

    /** Each is followed by so many octets in the capture, and on the wire. */
    @ParameterizedTest
    @CsvSource({
        "4500 0054 0001 0000 4001 0000 c0000201 c0000202, 64, 64, 84", // Checksum offload
        "4500 0054 0001 4000 40fd 0000 c0000201 c0000202, 4, 64, 84", // The same, and a snap length
        "4500 0000 0001 4000 4006 0000 c0000201 c0000202, 4, 2980, 3000", // Segmentation offload
        "4500 0054 0001 0000 4001 1234 c0000201 c0000202, 68, 68, 84", // Anonymised, with a check sequence
        "4500 001c 0001 0000 4001 1234 c0000201 c0000202, 22, 22, 28", // Anonymised and padded
        "4500 0054 0001 00b9 4011 1234 c0000201 c0000202, 64, 64, 84", // An anonymised fragment
        "4500 0054 0001 00b9 4032 1234 c0000201 c0000202, 64, 64, 84", // The same of ESP
        "4600 0058 0001 0000 402e 0000 c0000201 c0000202 94040000, 64, 64, 88", // Router alert, and offload
        "4600 0058 0001 0000 4001 1234 c0000201 c0000202 01010100, 64, 64, 88", // Options, anonymised
        "4f00 007c 0001 0000 4001 1234 c0000201 c0000202 01072704, 26, 100, 124", // A snap length within the options
        "4500 05dc 0001 0000 4001 f11c c0000201 c0000202, 64, 64, 1500", // Cut by a mirror
        "4500 05dc 0001 0000 4011 0000 c0000201 c0000202 03e8 07d0 05c8, 58, 58, 1500", // Offloaded and cut
        "60000000 0040 3a40 11110000000000000000000000000001 22220000000000000000000000000002, 64, 64, 104",
        "60000000 05b4 3240 2a020001000000000000000000000001 fd000000000000000000000000000002, 64, 64, 1500"
    })
    void ipIsFoundThoughItsChecksumLengthOrAddressesAreOff(String header, int captured, int onWire, long length) {
        Frame frame = Frames.ethernet(LABEL + header + "00".repeat(captured));

        Metered metered = Metered.of(frame.wireLength(frame.capturedLength() + onWire - captured));

        assertThat(metered.each(Iana.OCTET_DELTA_COUNT)).containsExactly(length);
    }

    @ParameterizedTest
    @ValueSource(strings = {"88e5 0000 00000001", "d28b 0001 0020 ed57384f59c8", "8100 0005 0028 aaaa03 000000"})
    void thePacketIsFoundBehindMacsecATimestampOrSnap(String header) {
        for (String controlWord : List.of("", "00000000")) {
            Metered metered = Metered.of(Frames.ethernet(LABEL + controlWord + Frames.MACS + header + "0800" + V4));

            assertThat(metered.each(Iana.DESTINATION_TRANSPORT_PORT)).containsExactly(2000L);
        }
    }

    @Test
    void aFrameThatIsCutInsideItsIpv6HeaderGivesNoFlow() {
        byte[] whole = Frames.octets("020000000002 020000000001" + LABEL + "4500003e1122 020000000001 86dd" + V6);

        Metered metered = Metered.of(new Frame().wrap(whole, 0, 68).wireLength(whole.length));

        assertThat(metered.flows()).isEmpty();
        assertThat(metered.counters().frames()).isOne();
    }

    @Test
    void ipIsFoundEvenWhereItsAddressLooksLikeAnEtherType() {
        for (String packet : List.of(
                V4.replace("c0000201", "08004500"),
                V4.replace("c0000201", "81000005"),
                V4.replace("c0000201", "88470001") + "00".repeat(14),
                V6.replaceFirst("20010db800000000", "20010db808004500"),
                V6.replaceFirst("20010db800000000", "20010db888470001") + "12345678")) {
            assertThat(Metered.of(Frames.ethernet(LABEL + packet)).each(Iana.DESTINATION_TRANSPORT_PORT))
                    .as(packet)
                    .containsExactly(2000L);
        }
    }
}
