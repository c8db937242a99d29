package io.weir.metering.aggregate;

import static io.weir.api.Iana.APPLICATION_NAME;
import static io.weir.api.Iana.DELTA_FLOW_COUNT;
import static io.weir.api.Iana.DESTINATION_IPV4_ADDRESS;
import static io.weir.api.Iana.DESTINATION_TRANSPORT_PORT;
import static io.weir.api.Iana.INGRESS_INTERFACE;
import static io.weir.api.Iana.INTERFACE_NAME;
import static io.weir.api.Iana.OCTET_DELTA_COUNT;
import static io.weir.api.Iana.PACKET_DELTA_COUNT;
import static io.weir.api.Iana.SOURCE_IPV4_ADDRESS;
import static io.weir.api.Iana.VLAN_ID;
import static io.weir.metering.aggregate.Feed.aggregate;
import static io.weir.metering.aggregate.Feed.send;
import static io.weir.metering.aggregate.Feed.template;
import static org.assertj.core.api.Assertions.assertThat;

import io.weir.api.ElementRegistry;
import io.weir.api.InformationElement;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MatchingTest {
    private static final Template FLOW =
            template(SOURCE_IPV4_ADDRESS, DESTINATION_IPV4_ADDRESS, DESTINATION_TRANSPORT_PORT, PACKET_DELTA_COUNT);

    /** The flows of draft-dressler-ipfix-aggregation-05 section 7. */
    private static void fiveFlows(RecordWriter out) {
        send(
                out,
                FLOW,
                "192.0.2.1 192.0.2.101 80 10",
                "192.0.2.2 192.0.2.102 110 10",
                "192.0.2.3 192.0.2.103 80 10",
                "192.0.2.101 192.0.2.1 80 10",
                "192.0.2.102 192.0.2.2 80 10");
    }

    private static Rules.Builder rule() {
        return Rules.builder().rule("test");
    }

    @Test
    void theRichTemplateDraftsExampleGivesItsResult() {
        Rules.Builder rules = rule().match(SOURCE_IPV4_ADDRESS, "192.0.2.0/28")
                .keep(DESTINATION_TRANSPORT_PORT)
                .aggregate(PACKET_DELTA_COUNT);

        String fixed = " | sourceIPv4Prefix=192.0.2.0 sourceIPv4PrefixLength=28";
        assertThat(aggregate(rules, MatchingTest::fiveFlows).named())
                .containsExactly(
                        "destinationTransportPort=80 packetDeltaCount=20" + fixed,
                        "destinationTransportPort=110 packetDeltaCount=10" + fixed);
    }

    @Test
    void theChainedExampleGivesItsResultInWhateverOrderItsRulesStand() {
        Rules.Builder rules = Rules.builder()
                .rule("second")
                .after("first")
                .match(DESTINATION_TRANSPORT_PORT, "80")
                .mask(SOURCE_IPV4_ADDRESS, 30)
                .mask(DESTINATION_IPV4_ADDRESS, 30)
                .aggregate(PACKET_DELTA_COUNT)
                .rule("first")
                .match(DESTINATION_IPV4_ADDRESS, "192.0.2.0/28")
                .match(DESTINATION_TRANSPORT_PORT, "80")
                .keep(SOURCE_IPV4_ADDRESS)
                .mask(DESTINATION_IPV4_ADDRESS, 30)
                .aggregate(PACKET_DELTA_COUNT);

        assertThat(aggregate(rules, MatchingTest::fiveFlows).values())
                .containsExactly(
                        "192.0.2.101 192.0.2.0 30 10 | 192.0.2.0 28 80",
                        "192.0.2.102 192.0.2.0 30 10 | 192.0.2.0 28 80",
                        "192.0.2.0 30 192.0.2.100 30 20 | 80");
    }

    @Test
    void aChainCountsEachFlowOnceAndAnUnchainedRuleSeesItAgain() {
        Rules.Builder rules = Rules.builder()
                .rule("a")
                .match(DESTINATION_TRANSPORT_PORT, "110")
                .aggregate(PACKET_DELTA_COUNT)
                .rule("b")
                .after("a")
                .match(SOURCE_IPV4_ADDRESS, "192.0.2.1")
                .aggregate(PACKET_DELTA_COUNT)
                .rule("rest")
                .after("b")
                .aggregate(PACKET_DELTA_COUNT)
                .rule("all")
                .aggregate(PACKET_DELTA_COUNT);

        assertThat(aggregate(rules, MatchingTest::fiveFlows).values())
                .containsExactly("10 | 110", "10 | 192.0.2.1", "30", "50");
    }

    @Test
    void aKeptElementIsInTheRecordOnlyIfItsPatternLeavesAChoice() {
        Rules.Builder rules = rule().match(DESTINATION_TRANSPORT_PORT, "110")
                .match(SOURCE_IPV4_ADDRESS, "192.0.2.0/24")
                .keep(DESTINATION_TRANSPORT_PORT, SOURCE_IPV4_ADDRESS);

        assertThat(aggregate(rules, MatchingTest::fiveFlows).values()).containsExactly("192.0.2.2 | 110 192.0.2.0 24");
    }

    @Test
    void aPatternOnACounterIsNeverTakenForItsSum() {
        Rules.Builder rules = rule().match(PACKET_DELTA_COUNT, "10").aggregate(PACKET_DELTA_COUNT);

        assertThat(aggregate(rules, MatchingTest::fiveFlows).values()).containsExactly("50 | oneOrMoreOf[10]");
    }

    @Test
    void aPatternTooLongForAMessageStillMatchesButIsNotExported() {
        String[] prefixes = IntStream.range(0, 20_000)
                .mapToObj(i -> "192." + i / 256 + "." + i % 256 + ".0/28")
                .toArray(String[]::new);
        Rules.Builder rules = rule().match(SOURCE_IPV4_ADDRESS, prefixes)
                .match(DESTINATION_TRANSPORT_PORT, "80")
                .aggregate(PACKET_DELTA_COUNT);

        assertThat(aggregate(rules, MatchingTest::fiveFlows).values()).containsExactly("20 | 80");
    }

    @Test
    void aFlowThatLacksANamedElementDoesNotMatch() {
        assertThat(aggregate(rule().keep(VLAN_ID), MatchingTest::fiveFlows).records)
                .isEmpty();
        assertThat(aggregate(rule().aggregate(PACKET_DELTA_COUNT, OCTET_DELTA_COUNT), MatchingTest::fiveFlows).records)
                .isEmpty();
        assertThat(aggregate(rule().discard(VLAN_ID).aggregate(PACKET_DELTA_COUNT), MatchingTest::fiveFlows).records)
                .isEmpty();
        assertThat(aggregate(rule().discard(SOURCE_IPV4_ADDRESS).aggregate(PACKET_DELTA_COUNT), MatchingTest::fiveFlows)
                        .values())
                .containsExactly("50");
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            sourceTransportPort; 80, 443; 80 443; 79 81 0; oneOrMoreOf[80, 443]
            sourceTransportPort; 80,8000 - 8080; 80 8000 8080; 7999 8081; oneOrMoreOf[80 80, 8000 8080]
            vlanId; 9,1-7,2-3,5-8; 1 4 8 9; 0 10; oneOrMoreOf[9 9, 1 7, 2 3, 5 8]
            protocolIdentifier; TCP; 6; 17; 6
            tcpControlBits; 0x12; 18; 12; 18
            flowId; 5-18446744073709551615; 5 18446744073709551615; 4; oneOrMoreOf[5 18446744073709551615]
            mibObjectValueInteger; -5-3; -5 0 3; -6 4; oneOrMoreOf[-5 3]
            sourceIPv4Address; 128.0.0.0/1; 128.0.0.0 255.255.255.255; 127.255.255.255; 128.0.0.0 1
            sourceIPv4Address; 10.0.0.0/8,192.0.2.1; 10.9.9.9 192.0.2.1; 11.0.0.0; oneOrMoreOf[10.0.0.0 8, 192.0.2.1 32]
            ipNextHopIPv4Address; 10.0.0.0/30; 10.0.0.3; 10.0.0.4; oneOrMoreOf[10.0.0.0 10.0.0.3]
            sourceIPv6Address; 2001:DB8::/33; 2001:db8:7fff::1; 2001:db8:8000::; 2001:db8:0:0:0:0:0:0 33
            sourceIPv6Address; fe80::/65; fe80::7fff:0:0:1; fe80::8000:0:0:0 fe80:0:0:1::; fe80:0:0:0:0:0:0:0 65
            sourceIPv6Address; ::1; ::1; ::2 1::1; 0:0:0:0:0:0:0:1
            sourceMacAddress; 00:00:5E:00:53:01; 00005e005301; 00005e005302; 00005e005301
            interfaceName; a,b; a,b; a b a,bc; a,b
            applicationId; 0300, 04; 0300 04; 03; oneOrMoreOf[0300, 04]
            dot1qDEI; false; false; true; false
            """)
    void aPatternAcceptsJustItsValuesAndBecomesFixedValues(
            String name, String pattern, String accepted, String refused, String fixed) {
        InformationElement element = ElementRegistry.iana().find(name);
        Rules.Builder rules = rule().match(element, pattern).aggregate(DELTA_FLOW_COUNT);
        String[] values = accepted.split(" ");

        assertThat(aggregate(rules, out -> send(out, template(element), values)).values())
                .containsExactly(values.length + " | " + fixed);
        assertThat(aggregate(rules, out -> send(out, template(element), refused.split(" "))).records)
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "sourceIPv4Address, 0, 255.1.2.3, sourceIPv4Prefix=0.0.0.0 sourceIPv4PrefixLength=0",
        "destinationIPv4Address, 32, 255.1.2.3, destinationIPv4Prefix=255.1.2.3 destinationIPv4PrefixLength=32",
        "sourceIPv6Address, 47, 1:2:3::4, sourceIPv6Prefix=1:2:2:0:0:0:0:0 sourceIPv6PrefixLength=47",
        "sourceIPv6Address, 64, 1:2:3:5:ffff::, sourceIPv6Prefix=1:2:3:5:0:0:0:0 sourceIPv6PrefixLength=64",
        "destinationIPv6Address, 127, 1::3, destinationIPv6Prefix=1:0:0:0:0:0:0:2 destinationIPv6PrefixLength=127",
        "ipNextHopIPv4Address, 23, 10.0.3.7, ipNextHopIPv4Address=10.0.2.0"
    })
    void aMaskGivesThePrefixAndItsLength(String name, int bits, String address, String expected) {
        InformationElement element = ElementRegistry.iana().find(name);

        assertThat(aggregate(rule().mask(element, bits), out -> send(out, template(element), address))
                        .named())
                .containsExactly(expected);
    }

    @Test
    void aFixedValueOfTheInputCountsAsAField() {
        Template tagged = Template.builder()
                .field(PACKET_DELTA_COUNT)
                .fixed(VLAN_ID, out -> out.unsigned(7))
                .fixed(INTERFACE_NAME, out -> out.string("eth0"))
                .build();
        Rules.Builder rules = rule().match(INTERFACE_NAME, "eth0").keep(VLAN_ID).aggregate(PACKET_DELTA_COUNT);

        assertThat(aggregate(rules, out -> send(out, tagged, "1", "2")).values())
                .containsExactly("7 3 | eth0");
    }

    @Test
    void keysAreEqualWhateverSizeTheyWereSentIn() {
        Rules.Builder rules = rule().keep(INGRESS_INTERFACE, APPLICATION_NAME).aggregate(OCTET_DELTA_COUNT);

        Lines lines = aggregate(rules, out -> {
            send(out, template(INGRESS_INTERFACE, APPLICATION_NAME, OCTET_DELTA_COUNT), "3 dns 4294967296", "3  1");
            send(
                    out,
                    template(
                            OCTET_DELTA_COUNT.withLength(4),
                            APPLICATION_NAME.withLength(8),
                            INGRESS_INTERFACE.withLength(2)),
                    "4294967295 dns 3");
        });

        assertThat(lines.values()).containsExactly("3 dns 8589934591", "3  1");
    }
}
