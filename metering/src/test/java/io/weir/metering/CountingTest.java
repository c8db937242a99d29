package io.weir.metering;

import static io.weir.metering.Frames.ethernet;
import static io.weir.metering.Frames.ipv4;
import static io.weir.metering.Frames.ipv6;
import static io.weir.metering.Frames.raw;
import static io.weir.metering.Frames.tcp;
import static io.weir.metering.Frames.udp;
import static org.assertj.core.api.Assertions.assertThat;

import io.weir.api.DataRecord;
import io.weir.api.Iana;
import io.weir.api.ListSemantic;
import io.weir.api.RecordList;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What is counted, and under which key. */
class CountingTest {
    private static final String DATAGRAM = ipv4(1, 2, 17, udp(1000, 53));
    private static final int MORE_FRAGMENTS = 0x2000;

    @Test
    void octetsComeFromTheIpLengthWhateverTheFrameHolds() {
        Frame padded = ethernet("0800" + DATAGRAM + "00".repeat(18));
        Frame sliced = raw(0, "4500 05dc 0000 0000 4011 0000 c0000203 c0000202 03e8 0035");

        assertThat(Metered.of(padded, sliced).each(Iana.OCTET_DELTA_COUNT)).containsExactly(32L, 1500L);
    }

    @Test
    void ipv6OctetsIncludeTheFixedHeader() {
        assertThat(Metered.of(raw(0, ipv6(1, 2, 17, udp(1, 2)))).each(Iana.OCTET_DELTA_COUNT))
                .containsExactly(52L);
    }

    @Test
    void anOffloadedLengthOfZeroIsTakenFromTheWireAndThePortsAreStillRead() {
        Metered metered = Metered.of(ethernet("0800 4500 0000 0000 0000 4006 0000 c0000201 c0000202" + tcp(1, 80, 0x10))
                .wireLength(100_014));

        assertThat(metered.each(Iana.OCTET_DELTA_COUNT)).containsExactly(100_000L);
        assertThat(metered.each(Iana.DESTINATION_TRANSPORT_PORT)).containsExactly(80L);
    }

    @Test
    void countersHave64Bits() {
        Frame huge = raw(0, "4500 0000 0000 0000 4011 0000 c0000201 c0000202").wireLength(2_000_000_000);

        assertThat(Metered.of(huge, huge, huge).each(Iana.OCTET_DELTA_COUNT)).containsExactly(6_000_000_000L);
    }

    @Test
    void paddingBehindAShortPacketIsNotReadAsPorts() {
        Metered metered = Metered.of(ethernet("0800" + ipv4(1, 2, 17, "") + "1111 2222 0000 0000"));

        assertThat(metered.each(Iana.SOURCE_TRANSPORT_PORT)).containsExactly(0L);
    }

    @Test
    void laterFragmentsJoinTheirFirstAndOtherwiseHaveNoPorts() {
        Metered metered = Metered.of(
                raw(0, ipv4(1, 2, 17, 7, MORE_FRAGMENTS, udp(1000, 53))),
                raw(1, ipv4(1, 2, 17, 8, MORE_FRAGMENTS, udp(1001, 53))),
                raw(2, ipv4(1, 2, 17, 7, 2, "1111 2222 3333 4444")),
                raw(3, ipv4(1, 2, 17, 9, 2, "1111 2222 3333 4444")));

        assertThat(metered.each(Iana.SOURCE_TRANSPORT_PORT)).containsExactly(1000L, 1001L, 0L);
        assertThat(metered.each(Iana.PACKET_DELTA_COUNT)).containsExactly(2L, 1L, 1L);
    }

    @Test
    void aFirstFragmentIsForgottenAfterAMinute() {
        Metered metered = Metered.of(
                raw(0, ipv4(1, 2, 17, 7, MORE_FRAGMENTS, udp(1000, 53))),
                raw(60_001, ipv4(1, 2, 17, 7, 2, "11112222")));

        assertThat(metered.each(Iana.SOURCE_TRANSPORT_PORT)).containsExactly(1000L, 0L);
    }

    @Test
    void aLaterIpv6FragmentTakesTheProtocolBehindItsFirstOnesOptions() {
        Metered metered = Metered.of(
                raw(0, ipv6(1, 2, 44, "3c00 0001 00000007 1100 010400000000" + udp(1000, 53))),
                raw(1, ipv6(1, 2, 44, "3c00 0018 00000007 1111 2222 3333 4444")));

        assertThat(metered.each(Iana.PROTOCOL_IDENTIFIER)).containsExactly(17L);
        assertThat(metered.each(Iana.PACKET_DELTA_COUNT)).containsExactly(2L);
    }

    @Test
    void icmpHasItsProtocolTypeAndCodeButNoPorts() {
        Metered metered = Metered.of(raw(0, ipv4(1, 2, 1, "0303 0000")), raw(0, ipv6(1, 2, 58, "8000 0000")));

        assertThat(metered.each(Iana.PROTOCOL_IDENTIFIER)).containsExactly(1L, 58L);
        assertThat(metered.each(Iana.ICMP_TYPE_CODE_IPV4)).containsExactly(3 * 256 + 3L, null);
        assertThat(metered.each(Iana.ICMP_TYPE_CODE_IPV6)).containsExactly(null, 128 * 256L);
        assertThat(metered.sum(Iana.SOURCE_TRANSPORT_PORT) + metered.sum(Iana.DESTINATION_TRANSPORT_PORT))
                .isZero();
    }

    @Test
    void customersWithTheSameAddressesStayApart() {
        Metered metered = Metered.of(
                ethernet("0800" + DATAGRAM),
                ethernet("8100 e00a 0800" + DATAGRAM),
                ethernet("0800" + DATAGRAM).strippedVlan(10),
                ethernet("88a8 000a 8100 0014 0800" + DATAGRAM),
                ethernet("8100 0015 0800" + DATAGRAM).strippedVlan(10),
                ethernet("8847 00001040 00064140" + DATAGRAM),
                ethernet("8847 00002040 00064140" + DATAGRAM),
                ethernet("8847 00001040 00065140" + DATAGRAM));

        assertThat(metered.each(Iana.PACKET_DELTA_COUNT)).containsExactly(1L, 2L, 1L, 1L, 2L, 1L);
        assertThat(metered.each(Iana.VLAN_ID)).containsExactly(0L, 10L, 10L, 10L, 0L, 0L);
        assertThat(metered.each(Iana.DOT1Q_CUSTOMER_VLAN_ID)).containsExactly(null, null, 20L, 21L, null, null);
    }

    @Test
    void theLabelStackIsThatOfTheFirstPacketTopFirst() {
        DataRecord flow = Metered.of(
                        ethernet("8847 00001a40 00064140" + DATAGRAM), ethernet("8847 00002040 00064140" + DATAGRAM))
                .flows()
                .get(0);

        RecordList stack = flow.list(flow.indexOf(Iana.BASIC_LIST));
        List<String> sections = new ArrayList<>();
        while (stack.next()) {
            sections.add(HexFormat.of().formatHex(stack.item().octets(0)));
        }
        assertThat(stack.semantic()).isEqualTo(ListSemantic.ORDERED);
        assertThat(stack.template().fields().get(0).length()).isEqualTo(65535);
        assertThat(sections).containsExactly("00001a", "000641");
    }

    @Test
    void theDirectionIsExportedOnlyWhenKnownAndDecidesWhichInterfaceItIs() {
        Metered metered = Metered.of(
                raw(0, DATAGRAM).observedOn(3, Direction.UNKNOWN),
                raw(0, DATAGRAM).observedOn(3, Direction.INGRESS),
                Frames.frame(LinkType.LINUX_SLL2, 0, "0800 0000 00000005 0001 04 06 0200000000010000" + DATAGRAM));

        assertThat(metered.each(Iana.FLOW_DIRECTION)).containsExactly(null, 0L, 1L);
        assertThat(metered.each(Iana.INGRESS_INTERFACE)).containsExactly(3L, 3L, 0L);
        assertThat(metered.each(Iana.EGRESS_INTERFACE)).containsExactly(null, null, 5L);
    }

    @Test
    void anInterfaceIsNamedOnceInAnOptionsRecord() {
        Metered metered = Metered.by(FlowMeter.builder(), meter -> {
            meter.onInterface(3, "eth0");
            meter.onInterface(3, "eth0");
            meter.onInterface(4, "");
        });

        assertThat(metered.options()).hasSize(1);
        assertThat(Metered.value(metered.options().get(0), Iana.INGRESS_INTERFACE))
                .isEqualTo(3);
        assertThat(metered.options().get(0).string(1)).isEqualTo("eth0");
    }

    @Test
    void everyFrameEndsInExactlyOneCounter() {
        MeterCounters counters = Metered.of(
                        ethernet("0800" + DATAGRAM),
                        ethernet("0806 0001"),
                        ethernet("8863 1109 0000 0000"),
                        ethernet("0800 4400" + DATAGRAM.substring(4)),
                        ethernet("0800 4500 0013" + DATAGRAM.substring(9)),
                        ethernet("86dd" + DATAGRAM + DATAGRAM))
                .counters();

        assertThat(List.of(counters.frames(), counters.metered(), counters.notIp(), counters.malformed()))
                .containsExactly(6L, 1L, 2L, 3L);
    }
}
