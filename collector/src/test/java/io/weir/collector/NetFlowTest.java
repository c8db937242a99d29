package io.weir.collector;

import static io.weir.collector.Wire.PORT_TEMPLATE;
import static io.weir.collector.Wire.message;
import static io.weir.collector.Wire.set;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import io.weir.collector.ReadProblem.Kind;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** NetFlow after RFC 3954 and Cisco's layout of version 5. Each header is dated 2023-11-14T22:13:20Z. */
class NetFlowTest {
    private static final String TIMES_TEMPLATE = set(0, "0100 0003 0016 0004 0015 0004 0002 0004");
    private static final String RECORD_5 = "c0000201 c6336402 c00002fe 0003 0004 00000007 000002bc 00002328 0000251c"
            + "c000 01bb 00 1b 06 28 fbf0 fbf1 18 10 0000";

    private static String version5(int sequence, int sampling, String... records) {
        return "0005 %04x 00002710 6553f100 0ee6b280 %08x 01 02 %04x".formatted(records.length, sequence, sampling)
                + String.join("", records);
    }

    private static String version9(long uptime, int sequence, String... sets) {
        return "0009 0001 %08x 6553f100 %08x 00000001".formatted(uptime, sequence) + String.join("", sets);
    }

    @Test
    void version5HasEveryFieldAndItsRate() {
        Wire.Read read = Wire.read(version5(0, 0x8064, RECORD_5));

        assertThat(read.problems()).isEmpty();
        assertThat(read.lines().get(0)).contains("'observationDomainId':258,'samplingInterval':100");
        assertThat(read.flows())
                .containsExactly("{'sourceIPv4Address':'192.0.2.1','destinationIPv4Address':'198.51.100.2',"
                        + "'ipNextHopIPv4Address':'192.0.2.254','ingressInterface':3,'egressInterface':4,"
                        + "'packetDeltaCount':7,'octetDeltaCount':700,"
                        + "'flowStartMilliseconds':'2023-11-14T22:13:19.250Z',"
                        + "'flowEndMilliseconds':'2023-11-14T22:13:19.750Z',"
                        + "'sourceTransportPort':49152,'destinationTransportPort':443,'tcpControlBits':27,"
                        + "'protocolIdentifier':6,'ipClassOfService':40,"
                        + "'bgpSourceAsNumber':64496,'bgpDestinationAsNumber':64497,"
                        + "'sourceIPv4PrefixLength':24,'destinationIPv4PrefixLength':16}");
    }

    @Test
    void version5CountsFlowsAndVersion9Datagrams() {
        String data = set(256, "00000000 00000000 00000001");

        assertThat(Wire.read(version5(0, 0, RECORD_5, RECORD_5), version5(5, 0, RECORD_5))
                        .counters()
                        .missedRecords())
                .isEqualTo(3);
        assertThat(Wire.read(version9(0, 1, TIMES_TEMPLATE, data, data), version9(0, 2, data), version9(0, 5, data))
                        .problems())
                .singleElement()
                .asString()
                .contains("2 datagrams are missing");
    }

    @Test
    void timesAreRightAcrossTheWrapOfTheUptime() {
        assertThat(Wire.read(version9(1000, 0, TIMES_TEMPLATE, set(256, "fffffc18 000005dc 00000001")))
                        .flows())
                .containsExactly("{'flowStartMilliseconds':'2023-11-14T22:13:18.000Z',"
                        + "'flowEndMilliseconds':'2023-11-14T22:13:20.500Z','packetDeltaCount':1}");
    }

    @Test
    void scopesAndVendorTypesHaveNumbersOfTheirOwn() {
        Wire.Read read = Wire.read(version9(
                0,
                0,
                set(1, "0101 0004 0004 0002 0002 0022 0004 0000"),
                set(257, "0007 0000000a 0000"),
                set(0, "0102 0002 8001 0002 0004 0001"),
                set(258, "abcd 11 00"),
                "00000000 00000000"));

        assertThat(read.problems()).isEmpty();
        assertThat(read.lines())
                .containsExactly(
                        "{'@scope':['ingressInterface'],'ingressInterface':7,'samplingInterval':10}",
                        "{'4294967295/1':'abcd','protocolIdentifier':17}");
    }

    @Test
    void templatesAreBoundedAsInIpfix() {
        byte[] two = Wire.bytes(version9(0, 0, set(0, "0100 0001 0002 0004", "0101 0001 0002 0004")));

        assertThat(Wire.read(IpfixReader.builder().maxTemplates(1), two).kinds())
                .containsExactly(Kind.LIMIT);
    }

    @Test
    void dataWaitsAMinuteForItsTemplateOverUdp() throws IOException {
        List<Long> ports = new ArrayList<>();
        List<ReadProblem> problems = new ArrayList<>();
        try (IpfixReader reader =
                IpfixReader.builder().onProblem(problems::add).build(record -> ports.add(record.unsigned(0)))) {
            IpfixReader.Session session =
                    reader.newUdpSession(new InetSocketAddress(InetAddress.getLoopbackAddress(), 1));
            for (int second = 0; second <= 64; second += 4) {
                byte[] next = Wire.bytes(message(0, second < 64 ? set(256, "%08x".formatted(second)) : PORT_TEMPLATE));
                session.read(next, 0, next.length, 1_700_000_000_000L + second * 1000L);
            }
        }

        assertThat(ports).hasSize(15).startsWith(4L, 8L).isSorted();
        assertThat(problems).extracting(ReadProblem::kind).containsExactly(Kind.NO_TEMPLATE);
    }

    @Test
    void waitingDataIsBoundedAndAllOfItIsAccountedFor() throws IOException {
        byte[] data = Wire.bytes(message(0, set(256, "00000001".repeat(15_000))));
        byte[] template = Wire.bytes(message(0, PORT_TEMPLATE));
        try (IpfixReader reader = IpfixReader.builder().onProblem(problem -> {}).build(record -> true)) {
            IpfixReader.Session session =
                    reader.newUdpSession(new InetSocketAddress(InetAddress.getLoopbackAddress(), 1));
            for (int i = 0; i < 200; i++) {
                session.read(data, 0, data.length);
            }
            session.read(template, 0, template.length);

            long kept = reader.counters().records() / 15_000;
            assertThat(kept * data.length).isBetween(7L << 20, 8L << 20);
            assertThat(reader.counters().setsWithoutTemplate()).isEqualTo(200 - kept);
        }
    }

    @Test
    void mutatedDatagramsAreSurvived() {
        String seed9 = version9(
                1000,
                0,
                set(256, "fffffc18 000005dc 00000001"),
                TIMES_TEMPLATE,
                set(1, "0101 0004 0008 0002 0002 0022 0004 0052 ffff"),
                set(257, "0007 0000000a 02 6574"));
        Random random = new Random(9);
        for (int round = 0; round < 1500; round++) {
            byte[] input = Wire.bytes(round % 4 == 0 ? version5(0, 1, RECORD_5) : seed9, round % 3 == 0 ? "00" : "");
            for (int n = random.nextInt(3); n >= 0; n--) {
                int at = random.nextInt(input.length);
                input[at] = (byte) (random.nextBoolean() ? random.nextInt(256) : input[at] + random.nextInt(5) - 2);
            }
            assertThatCode(() -> NetFlowFuzzTarget.fuzzerTestOneInput(input))
                    .as(() -> HexFormat.of().formatHex(input))
                    .doesNotThrowAnyException();
        }
    }
}
