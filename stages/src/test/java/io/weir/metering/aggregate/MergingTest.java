package io.weir.metering.aggregate;

import static io.weir.api.Iana.BASIC_LIST;
import static io.weir.api.Iana.DELTA_FLOW_COUNT;
import static io.weir.api.Iana.EGRESS_INTERFACE;
import static io.weir.api.Iana.FLOW_END_MILLISECONDS;
import static io.weir.api.Iana.FLOW_END_NANOSECONDS;
import static io.weir.api.Iana.FLOW_END_SECONDS;
import static io.weir.api.Iana.FLOW_END_SYS_UP_TIME;
import static io.weir.api.Iana.FLOW_ID;
import static io.weir.api.Iana.FLOW_START_MILLISECONDS;
import static io.weir.api.Iana.FLOW_START_SECONDS;
import static io.weir.api.Iana.FLOW_START_SYS_UP_TIME;
import static io.weir.api.Iana.METERING_PROCESS_ID;
import static io.weir.api.Iana.MINIMUM_TTL;
import static io.weir.api.Iana.NEW_CONNECTION_DELTA_COUNT;
import static io.weir.api.Iana.ORIGINAL_EXPORTER_IPV4_ADDRESS;
import static io.weir.api.Iana.PACKET_DELTA_COUNT;
import static io.weir.api.Iana.SYSTEM_INIT_TIME_MILLISECONDS;
import static io.weir.api.Iana.TCP_OPTIONS_FULL;
import static io.weir.api.Iana.VLAN_ID;
import static io.weir.metering.aggregate.Feed.aggregate;
import static io.weir.metering.aggregate.Feed.send;
import static io.weir.metering.aggregate.Feed.template;
import static org.assertj.core.api.Assertions.assertThat;

import io.weir.api.DataType;
import io.weir.api.ElementRegistry;
import io.weir.api.InformationElement;
import io.weir.api.ListSemantic;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MergingTest {
    private static final Template FORWARDED = template(BASIC_LIST, BASIC_LIST);

    private static Rules.Builder merging(InformationElement... elements) {
        return Rules.builder().rule("test").aggregate(elements);
    }

    @ParameterizedTest
    @CsvSource({
        "octetDeltaCount, 5 9 3, 17",
        "reversePacketDeltaCount, 5 9 3, 17",
        "packetTotalCount, 5 9 3, 17",
        "octetDeltaSumOfSquares, 5 9 3, 17",
        "deltaFlowCount, 5 9 3, 17",
        "minimumTTL, 5 9 3, 3",
        "minimumTTL, 5 0 3, 0",
        "reverseMinimumIpTotalLength, 5 9 3, 3",
        "pathDelayMinDeltaMicroseconds, 5 9 3, 3",
        "maximumTTL, 5 9 3, 9",
        "distinctCountOfSourceIPAddress, 5 9 3, 9",
        "flowStartMilliseconds, 5 9 3, 3",
        "flowStartSysUpTime, 5 9 3, 3",
        "flowEndMicroseconds, 5 9 3, 9",
        "tcpControlBits, 2 16 1, 19",
        "flowEndReason, 2 5 1, 2",
        "ipClassOfService, 5 9 3, 5",
        "interfaceName, b c a, b",
        "absoluteError, 0.5 0.25, 0.5",
        "sourceIPv6Address, ::2 ::3 ::1, 0:0:0:0:0:0:0:2"
    })
    void eachElementMergesInItsOwnWay(String name, String values, String expected) {
        InformationElement element = ElementRegistry.iana().find(name);

        assertThat(aggregate(merging(element), out -> send(out, template(element), values.split(" ")))
                        .values())
                .containsExactly(expected);
    }

    @ParameterizedTest
    @CsvSource({"mdiMediaLossRate", "reverseMdiMediaLossRate", "mdiDelayFactorMicroseconds"})
    void theDeliveryIndexIsThatOfTheWorstFlow(String name) {
        InformationElement element = InformationElement.builder(32473, 313, name, DataType.UNSIGNED32)
                .build();

        assertThat(aggregate(merging(element), out -> send(out, template(element), "0", "9", "3"))
                        .values())
                .containsExactly("9");
    }

    @Test
    void wideFlagsAreMergedAtAnySize() {
        Lines lines = aggregate(merging(TCP_OPTIONS_FULL), out -> {
            send(out, template(TCP_OPTIONS_FULL.withLength(9)), "800000000000000001");
            out.begin(template(TCP_OPTIONS_FULL.withLength(1))).unsigned(6).commit();
        });

        assertThat(lines.values()).containsExactly("00".repeat(23) + "800000000000000007");
    }

    @Test
    void firstIsTheFlowThatStartedFirstNotTheOneThatCameFirst() {
        Template flow = template(FLOW_START_MILLISECONDS, VLAN_ID);

        assertThat(aggregate(merging(VLAN_ID), out -> send(out, flow, "2000 1", "1000 2", "1000 3", "3000 4"))
                        .values())
                .containsExactly("2");
    }

    @Test
    void aTimeIsFoundInWhateverElementAnExporterUses() {
        Lines lines = aggregate(merging(FLOW_START_MILLISECONDS, FLOW_END_SECONDS, DELTA_FLOW_COUNT), out -> {
            send(out, template(FLOW_START_SECONDS, FLOW_END_NANOSECONDS), "5000 9999");
            send(
                    out,
                    template(SYSTEM_INIT_TIME_MILLISECONDS, FLOW_START_SYS_UP_TIME, FLOW_END_SYS_UP_TIME),
                    "4000 321 500");
            // Without the time of start-up, these say nothing.
            send(out, template(FLOW_START_SYS_UP_TIME, FLOW_END_SYS_UP_TIME), "1 2");
        });

        assertThat(lines.values()).containsExactly("4321 9000 2");
    }

    @Test
    void theTimeOfStartUpMayComeInAnOptionsRecordOfTheSameSender() {
        Template started = Template.builder()
                .scope(METERING_PROCESS_ID)
                .field(SYSTEM_INIT_TIME_MILLISECONDS)
                .field(ORIGINAL_EXPORTER_IPV4_ADDRESS)
                .build();
        Template flow = template(FLOW_END_SYS_UP_TIME, ORIGINAL_EXPORTER_IPV4_ADDRESS);

        Lines lines = aggregate(merging(FLOW_END_MILLISECONDS).keep(ORIGINAL_EXPORTER_IPV4_ADDRESS), out -> {
            send(out, started, "1 5000 192.0.2.1", "1 7000 192.0.2.2");
            send(out, flow, "11 192.0.2.1", "22 192.0.2.2", "33 192.0.2.3");
        });

        assertThat(lines.values()).endsWith("192.0.2.1 5011", "192.0.2.2 7022").hasSize(4);
    }

    @Test
    void anUptimeThatHasStartedOverStillGivesTheRightTime() throws IOException {
        Lines lines = new Lines();
        Template flow = template(SYSTEM_INIT_TIME_MILLISECONDS, FLOW_START_SYS_UP_TIME, FLOW_END_SYS_UP_TIME);
        try (Aggregator aggregator = Aggregator.builder(
                        merging(FLOW_START_MILLISECONDS, FLOW_END_MILLISECONDS).build())
                .build(lines)) {
            aggregator.advanceTo(8_589_940_000L);
            send(aggregator.newWriter(), flow, "1000 4294967290 6");
        }

        // The flow spans the second time that 32 bits ran out, 8589934592 ms after start-up.
        assertThat(lines.values()).containsExactly("8589935586 8589935598");
    }

    @Test
    void aFlowWithoutAnAnswerCountsAndLeavesTheReverseValuesAlone() {
        Template biflow = template(PACKET_DELTA_COUNT, PACKET_DELTA_COUNT.reverse(), MINIMUM_TTL.reverse());
        Rules.Builder rules = merging(PACKET_DELTA_COUNT, PACKET_DELTA_COUNT.reverse(), MINIMUM_TTL.reverse());

        assertThat(aggregate(rules, out -> send(out, template(PACKET_DELTA_COUNT), "4"))
                        .values())
                .containsExactly("4 0 0");
        assertThat(aggregate(rules, out -> send(out, biflow, "1 0 0", "2 5 60")).values())
                .containsExactly("3 5 60");
    }

    @Test
    void thePartsOfASplitRecordAreOneFlow() {
        Template part = template(FLOW_ID, PACKET_DELTA_COUNT);

        assertThat(aggregate(merging(DELTA_FLOW_COUNT, PACKET_DELTA_COUNT), out -> send(out, part, "1 9", "1 0", "2 1"))
                        .values())
                .containsExactly("2 10");
    }

    @Test
    void aSumThatWouldOverflowLeavesEarly() {
        Template flow = template(NEW_CONNECTION_DELTA_COUNT);

        assertThat(aggregate(merging(NEW_CONNECTION_DELTA_COUNT), out -> send(out, flow, "4294967294", "1", "1", "2"))
                        .values())
                .containsExactly("4294967295", "3");
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            ALL_OF 4 1/ALL_OF 1 4/UNDEFINED; allOf[1, 4]
            ALL_OF 1 4/ALL_OF 4 8; oneOrMoreOf[1, 4, 8]
            ALL_OF 1 4/UNDEFINED 4; oneOrMoreOf[1, 4]
            UNDEFINED 8/EXACTLY_ONE_OF 1 4294967295; exactlyOneOf[1, 8, 4294967295]
            ONE_OR_MORE_OF 1 2/ALL_OF 1 2; oneOrMoreOf[1, 2]
            UNDEFINED 3/UNDEFINED 3/NONE_OF 5; undefined[3]
            UNDEFINED; undefined[]
            """)
    void egressListsMergeByUnionWithASemanticThatStaysTrue(String lists, String expected) {
        Lines lines = aggregate(merging(EGRESS_INTERFACE), out -> {
            for (String list : lists.split("/", -1)) {
                forwarded(out, list);
            }
        });

        assertThat(lines.values()).containsExactly(expected);
    }

    @Test
    void plainEgressInterfacesJoinTheUnion() {
        assertThat(aggregate(merging(BASIC_LIST), out -> send(out, template(EGRESS_INTERFACE), "9", "2", "9"))
                        .values())
                .containsExactly("exactlyOneOf[2, 9]");
    }

    @Test
    void theSecondEgressListOfABiflowIsTheReverse() {
        Lines lines = aggregate(merging(EGRESS_INTERFACE, EGRESS_INTERFACE.reverse()), out -> {
            forwarded(out, "UNDEFINED 1");
            out.begin(FORWARDED);
            out.beginBasicList(ListSemantic.UNDEFINED, EGRESS_INTERFACE)
                    .unsigned(1)
                    .endList();
            out.beginBasicList(ListSemantic.UNDEFINED, EGRESS_INTERFACE)
                    .unsigned(2)
                    .endList();
            out.commit();
        });

        assertThat(lines.named())
                .containsExactly(
                        "basicList=undefined[egressInterface=1] basicList=undefined[reverseEgressInterface=2]");
    }

    @Test
    void aPatternMatchesAnyInterfaceOfAnEgressList() {
        Lines lines = aggregate(merging(DELTA_FLOW_COUNT).match(EGRESS_INTERFACE, "4"), out -> {
            forwarded(out, "ALL_OF 1 4");
            forwarded(out, "ALL_OF 1 8");
        });

        assertThat(lines.values()).containsExactly("1 | 4");
    }

    @Test
    void aUnionLeavesBeforeItOutgrowsADatagram() {
        Lines lines = aggregate(merging(DELTA_FLOW_COUNT, EGRESS_INTERFACE), out -> {
            for (int i = 0; i < 600; i++) {
                forwarded(out, "UNDEFINED " + i / 2);
            }
        });

        assertThat(lines.records).extracting(record -> record.unsigned(0)).containsExactly(512L, 88L);
    }

    /** A flow with another basicList before its egress list. */
    private static void forwarded(RecordWriter out, String list) {
        String[] words = list.split(" ", -1);
        out.begin(FORWARDED)
                .beginBasicList(ListSemantic.ORDERED, VLAN_ID)
                .unsigned(77)
                .endList();
        out.beginBasicList(ListSemantic.valueOf(words[0]), EGRESS_INTERFACE);
        for (int i = 1; i < words.length; i++) {
            out.unsigned(Long.parseLong(words[i]));
        }
        out.endList().commit();
    }
}
