package io.weir.metering.forwarding;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.api.DataRecord;
import io.weir.api.Iana;
import io.weir.api.RecordList;
import io.weir.metering.FlowMeter;
import io.weir.metering.MeterCounters;
import io.weir.metering.Selector;
import io.weir.metering.extension.Delay;
import io.weir.metering.extension.Selectors;
import io.weir.testing.Await;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SelectionTest {
    private static final Datagram UDP = Datagram.udp("192.0.2.1", "198.51.100.1", 0);
    private static final Datagram TCP = Datagram.of("2001:db8::1", "2001:db8::2", 6, 100, 0);

    private static FlowMeter.Builder selecting(String selectors) {
        FlowMeter.Builder builder = FlowMeter.builder();
        for (String selector : selectors.split(" ", -1)) {
            builder.select(Selector.parse(selector));
        }
        return builder;
    }

    /** Which of so many packets, a microsecond apart, are selected. */
    private static List<Long> chosen(String selectors, int packets, UnaryOperator<Datagram> path) throws IOException {
        Device device = new Device(selecting(selectors).with(Delay::new));
        for (int i = 0; i < packets; i++) {
            device.pass(i, path.apply(Datagram.udp("192.0.2.1", "198.51.100.1", i)));
        }
        List<Long> chosen = new ArrayList<>();
        for (DataRecord flow : device.flows()) {
            for (RecordList list = flow.list(flow.indexOf(Iana.SUB_TEMPLATE_LIST)); list.next(); ) {
                chosen.add(list.item().epochNanos(0) / 1000 - Device.START_MICROS);
            }
        }
        assertThat(device.close())
                .extracting(MeterCounters::metered, MeterCounters::unselected)
                .containsExactly((long) chosen.size(), (long) packets - chosen.size());
        return chosen;
    }

    private static List<Long> chosen(String selectors, int packets) throws IOException {
        return chosen(selectors, packets, packet -> packet);
    }

    @Test
    void countTakesTheFirstPacketsOfEachPeriod() throws IOException {
        assertThat(chosen("count:2/5", 12)).containsExactly(0L, 1L, 5L, 6L, 10L, 11L);
    }

    @Test
    void timeTakesTheStartOfEachPeriod() throws IOException {
        assertThat(chosen("time:2us/10us", 21)).containsExactly(0L, 1L, 10L, 11L, 20L);
    }

    @Test
    void eachSelectorSeesWhatTheOneBeforePassed() throws IOException {
        assertThat(chosen("time:3us/10us count:1/2", 30)).containsExactly(0L, 2L, 11L, 20L, 22L);
        assertThat(chosen("count:1/2 time:3us/10us", 30)).containsExactly(0L, 2L, 10L, 12L, 20L, 22L);
    }

    @Test
    void randomTakesExactlyItsSizeOfEachPopulationFromAnyPosition() throws IOException {
        List<Long> chosen = chosen("random:3/10", 10_000);

        assertThat(chosen.stream()
                        .collect(Collectors.groupingBy(i -> i / 10, Collectors.counting()))
                        .values())
                .hasSize(1000)
                .containsOnly(3L);
        assertThat(chosen.stream()
                        .collect(Collectors.groupingBy(i -> i % 10, Collectors.counting()))
                        .values())
                .hasSize(10)
                .allSatisfy(count -> assertThat(count).isBetween(240L, 360L));
    }

    /** The bounds lie four standard deviations from the mean. */
    @ParameterizedTest
    @CsvSource({
        "probability:0.1, 1830, 2170",
        "probability:0.5 probability:0.5, 4755, 5245",
        "probability:1, 20000, 20000",
        "hash:1/10, 1830, 2170",
        "hash:1/1, 20000, 20000"
    })
    void shareIsTheStatedOne(String selectors, int least, int most) throws IOException {
        assertThat(chosen(selectors, 20_000)).hasSizeBetween(least, most);
    }

    @ParameterizedTest
    @CsvSource({"probability:0.1, seed=1", "random:1/10, seed=1", "hash:1/10, init=1", "hash:1/10, offset=4"})
    void choiceRepeatsUntilASettingChanges(String selector, String setting) throws IOException {
        assertThat(chosen(selector, 1000))
                .isEqualTo(chosen(selector, 1000))
                .isNotEqualTo(chosen(selector + "," + setting, 1000));
    }

    @Test
    void hashChoosesTheSamePacketsBehindARouterAndAnOffloadingNic() throws IOException {
        UnaryOperator<Datagram> path = packet -> packet.routed().tagged(5).with(26, 0xab, 0xcd);

        assertThat(chosen("hash:1/10", 1000, path)).isNotEmpty().isEqualTo(chosen("hash:1/10", 1000));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    protocolIdentifier=17                     | 1
                    ipVersion=6                               | 2
                    sourceIPv4Address=192.0.2.1               | 5
                    destinationIPv4Address=192.0.2.1          | 0
                    sourceIPv6Address=2001:db8::1             | 2
                    destinationIPv6Address=2001:db9::2        | 0
                    sourceTransportPort=4000                  | 3
                    destinationTransportPort=5000,ipVersion=4 | 1
                    icmpTypeCodeIPv4=0x0800                   | 4
                    icmpTypeCodeIPv6=0x0800                   | 0
                    tcpControlBits=0x10                       | 2
                    ipClassOfService=0xb8                     | 4
                    ipDiffServCodePoint=46                    | 4
                    ipTotalLength=100                         | 2
                    vlanId=7                                  | 1
                    ingressInterface=1                        | 1
                    egressInterface=2                         | 6
                    flowDirection=1                           | 2
                    """)
    void matchTakesThePacketsWithAllItsValues(String conditions, long expected) throws IOException {
        // One, two and four packets, so that the sum says which were taken.
        Device device = new Device(selecting("match:" + conditions))
                .in(0, 1, UDP.tagged(7))
                .out(1, TCP, 2, 2);
        for (int i = 0; i < 4; i++) {
            device.pass(9, UDP.routed().with(9, 1).with(20, 8, 0), 2, 3);
        }

        assertThat(device.close().metered()).isEqualTo(expected);
    }

    @Test
    void reportsNameTheSelectorsTheirSequenceAndTheirCounts() throws IOException {
        Device device = new Device(selecting("match:protocolIdentifier=17 count:1/10"));
        for (int i = 0; i < 100; i++) {
            device.in(i, 5, UDP).in(i, 5, TCP);
        }
        device.close();

        assertThat(device.having(Iana.SELECTOR_ALGORITHM))
                .map(Device::text)
                .containsExactly(
                        "selectorId=1 selectorAlgorithm=5 protocolIdentifier=17",
                        "selectorId=2 selectorAlgorithm=1 samplingPacketInterval=1 samplingPacketSpace=9");
        assertThat(device.having(Iana.SELECTION_SEQUENCE_ID))
                .allMatch(record ->
                        record.template().isStanding() && record.template().scopeCount() == 1)
                .map(Device::text)
                .containsExactly(
                        "selectionSequenceId=1 ingressInterface=5 selectorId=1 selectorId=2",
                        "selectionSequenceId=1 selectorIdTotalPktsObserved=200 selectorIdTotalPktsSelected=100"
                                + " selectorIdTotalPktsSelected=10");
    }

    @Test
    void severalObservationPointsAreAMultiList() throws IOException {
        Device device = new Device(selecting("count:1/10"));
        device.meter.onInterface(7, "a");
        device.meter.onInterface(3, "b");
        device.in(0, 7, UDP).close();

        assertThat(Device.text(device.having(Iana.SELECTION_SEQUENCE_ID).get(0)))
                .isEqualTo("selectionSequenceId=1 subTemplateMultiList=allOf{ingressInterface=3}{ingressInterface=7}"
                        + " selectorId=1");
    }

    @Test
    void statisticsComeEveryTenSecondsEvenInSilence() throws IOException {
        Device device = new Device(selecting("count:1/2"));
        for (int second = 0; second < 25; second++) {
            device.pass(second * 1_000_000L, UDP);
        }
        device.meter.advanceTo((Device.START_MICROS + 31_000_000) * 1000);

        Await.until(
                "three reports",
                () -> device.having(Iana.SELECTOR_ID_TOTAL_PKTS_OBSERVED).size() == 3);
        device.close();
        assertThat(device.having(Iana.SELECTOR_ID_TOTAL_PKTS_OBSERVED))
                .map(record -> record.unsigned(1) + "/" + record.unsigned(2))
                .containsExactly("10/5", "20/10", "25/13", "25/13");
    }

    @ParameterizedTest
    @CsvSource({
        "count:1/100, 100, 1, 99",
        "match:vlanId=0 time:1ms/10ms hash:1/7, 70, 1, 69",
        "random:30/1000, 33, 3, 97",
        "probability:0.7, 1, 7, 3",
        "count:1/4294967295, 4294967295, 1, 4294967294"
    })
    void rateOfTheWholeSequenceIsStatedForCollectors(String selectors, long interval, long taken, long skipped)
            throws IOException {
        Device device = new Device(selecting(selectors)).pass(0, UDP);
        device.close();

        assertThat(device.having(Iana.SAMPLING_INTERVAL))
                .map(Device::text)
                .containsExactly(
                        "meteringProcessId=1 samplingInterval=" + interval + " samplingPacketInterval=" + taken
                                + " samplingPacketSpace=" + skipped,
                        "meteringProcessId=1 samplingInterval=" + interval);
    }

    @Test
    void filterHasNoRate() throws IOException {
        Device device = new Device(selecting("match:vlanId=0")).pass(0, UDP);

        assertThat(device.flows()).hasSize(1);
        assertThat(device.having(Iana.SAMPLING_INTERVAL)).isEmpty();
    }

    @Test
    void flowListsItsCountsBeforeEachSelector() throws IOException {
        Device device = new Device(
                selecting("match:ipClassOfService=0 count:1/10").biflow(true).with(Selectors::new));
        device.pass(0, UDP.routed());
        for (int i = 0; i < 100; i++) {
            device.pass(i, UDP).pass(i, UDP.reversed().routed());
        }
        DataRecord flow = device.flows().get(0);

        String match = "ordered{selectorId=1 selectorAlgorithm=5 ipClassOfService=0 ";
        String count = "}{selectorId=2 selectorAlgorithm=1 samplingPacketInterval=1 samplingPacketSpace=9 ";
        assertThat(Device.value(flow, Iana.PACKET_DELTA_COUNT)).isEqualTo(10);
        assertThat(Device.fieldsOf(flow, Iana.SUB_TEMPLATE_MULTI_LIST))
                .map(field -> Device.text(flow.list(field)))
                .containsExactly(
                        match + "packetTotalCount=101 octetTotalCount=12928" + count
                                + "packetTotalCount=100 octetTotalCount=12800}",
                        match + "packetTotalCount=100 octetTotalCount=12800" + count
                                + "packetTotalCount=0 octetTotalCount=0}");
    }
}
