package io.weir.metering.forwarding;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.api.DataRecord;
import io.weir.api.Iana;
import io.weir.api.ListSemantic;
import io.weir.api.RecordList;
import io.weir.metering.FlowMeter;
import io.weir.metering.PacketHash;
import io.weir.metering.Selector;
import io.weir.metering.extension.Delay;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DelayTest {
    private static final Datagram PACKET = Datagram.udp("192.0.2.1", "198.51.100.1", 0);

    private record Sample(long micros, long digest) {}

    private static List<Sample> samples(RecordList list) {
        assertThat(list.semantic()).isEqualTo(ListSemantic.ALL_OF);
        List<Sample> samples = new ArrayList<>();
        while (list.next()) {
            samples.add(new Sample(
                    list.item().epochNanos(0) / 1000 - Device.START_MICROS,
                    list.item().unsigned(1)));
        }
        return samples;
    }

    private static List<Sample> samples(Device device) throws IOException {
        List<Sample> samples = new ArrayList<>();
        for (DataRecord flow : device.flows()) {
            List<Sample> own = samples(flow.list(flow.indexOf(Iana.SUB_TEMPLATE_LIST)));
            assertThat(own).hasSize((int) Device.value(flow, Iana.PACKET_DELTA_COUNT));
            samples.addAll(own);
        }
        return samples;
    }

    private static long digest(PacketHash hash, Datagram packet) throws IOException {
        Device device = new Device(FlowMeter.builder().with(Delay.using(hash)));
        return samples(device.pass(0, packet)).get(0).digest;
    }

    @Test
    void exactInputGivesTheKnownAnswer() throws IOException {
        // The last input of BobTest, as the packet that it stands for.
        Datagram packet = Datagram.hex("45000020 12344000 4011beef c0000201 c6336402 04010050 01020304 cafef00d");

        assertThat(digest(PacketHash.DIGEST.with("init=0,size=8,checksum=keep"), packet))
                .isEqualTo(0x1a473a0bL);
        assertThat(digest(PacketHash.SELECTION.withSlice(0, 8).withChecksum(), packet))
                .isEqualTo(0xf15b427dL);
    }

    @Test
    void sliceStartsAtItsOffsetBehindTheIpOptions() throws IOException {
        Datagram packet =
                Datagram.hex("46000024 12344000 40fdbeef c0000201 c6336402 01010101 cafef00d 04010050 01020304");

        assertThat(digest(PacketHash.DIGEST.with("init=0,offset=4"), packet)).isEqualTo(0x1a473a0bL);
    }

    @Test
    void ipv6InputIsPayloadLengthAndFiveOctetsOfEachAddress() throws IOException {
        // These are the octets 00 to 0b, another input of BobTest.
        Datagram packet = Datagram.hex(
                "60000000 0001fd40 ffffffffffffffff ff0203ffff040506" + " ffffffffffffffff ff0708ffff090a0b ee");

        assertThat(digest(PacketHash.DIGEST.with("init=0,size=0"), packet)).isEqualTo(0x99bdd9efL);
    }

    @ParameterizedTest
    @CsvSource({
        "192.0.2.1, 17, 6, 2",
        "2001:db8::1, 17, 6, 2",
        "192.0.2.1, 6, 16, 2",
        "2001:db8::1, 6, 16, 2",
        "192.0.2.1, 1, 2, 2",
        "192.0.2.1, 132, 8, 4"
    })
    void digestReadsAllOfItsSliceButTheChecksum(String address, int protocol, int checksum, int size)
            throws IOException {
        Datagram packet = Datagram.of(address, address, protocol, 128, 1);
        readsAllButTheChecksum(PacketHash.DIGEST, packet, checksum, size);
        readsAllButTheChecksum(PacketHash.STABLE, packet, checksum, size);
        PacketHash exact = PacketHash.DIGEST.withChecksum();
        assertThat(digest(exact, packet.with(packet.headerLength() + checksum, 0x77)))
                .isNotEqualTo(digest(exact, packet));
    }

    private static void readsAllButTheChecksum(PacketHash hash, Datagram packet, int checksum, int size)
            throws IOException {
        Device device = new Device(FlowMeter.builder().with(Delay.using(hash)))
                .pass(99, packet.routed().tagged(7));
        for (int at = 0; at < 40; at++) {
            device.pass(at, packet.with(packet.headerLength() + at, 0x75));
        }

        long original = digest(hash, packet);
        assertThat(samples(device)).hasSize(41).allSatisfy(sample -> {
            boolean unread = sample.micros >= 32 || (sample.micros >= checksum && sample.micros < checksum + size);
            assertThat(sample.digest == original).as("octet %d", sample.micros).isEqualTo(unread);
        });
    }

    @Test
    void theStableDigestSurvivesFragmentingAClearedDfBitAndMssClamping() throws IOException {
        Datagram udp = Datagram.of("192.0.2.1", "198.51.100.1", 17, 1400, 1).with(6, 0x40, 0);
        Datagram syn = Datagram.of("192.0.2.1", "198.51.100.1", 6, 44, 1).with(32, 0x60, 2);

        assertThat(List.of(
                        digest(PacketHash.STABLE, udp.with(6, 0, 0)), digest(PacketHash.STABLE, udp.fragment(0, 48))))
                .containsOnly(digest(PacketHash.STABLE, udp));
        assertThat(digest(PacketHash.STABLE, syn.with(40, 2, 4, 5, 0x64)))
                .isEqualTo(digest(PacketHash.STABLE, syn.with(40, 2, 4, 5, 0xb4)));
        assertThat(digest(PacketHash.STABLE, syn.with(24, 9))).isNotEqualTo(digest(PacketHash.STABLE, syn));
    }

    @Test
    void theStableDigestReadsPastTheNullPacketsOfATransportStream() throws IOException {
        Datagram stream = Datagram.of("2001:db8::1", "ff3e::1", 17, 48 + 7 * 188, 1)
                .with(44, 5, 0x2c)
                .with(48, 0x47, 0x1f, 0xff, 0x10);

        assertThat(digest(PacketHash.STABLE, stream.with(48 + 6 * 188 + 3, 0x15)))
                .isNotEqualTo(digest(PacketHash.STABLE, stream));
    }

    @Test
    void acrossNatItReadsNeitherAddressesNorPorts() throws IOException {
        PacketHash nat = PacketHash.STABLE.with("nat=yes");
        Datagram packet = Datagram.of("192.0.2.1", "198.51.100.1", 17, 100, 1);

        assertThat(digest(nat, packet.with(12, 203, 0, 113, 9).with(20, 0xc0, 1)))
                .isEqualTo(digest(nat, packet));
        assertThat(digest(nat, packet.numbered(77))).isNotEqualTo(digest(nat, packet));
    }

    @Test
    void settingsThatDescribeASliceKeepTheMeaningThatTheyHadInTheFirstRelease() {
        assertThat(PacketHash.STABLE.with("size=16")).isEqualTo(PacketHash.DIGEST.withSlice(0, 16));
        assertThat(PacketHash.STABLE.with(PacketHash.DIGEST.toString())).isEqualTo(PacketHash.DIGEST);
        assertThat(PacketHash.DIGEST.with("nat=yes,size=64"))
                .hasToString("init=0x57656972,offset=0,size=64,checksum=zero,input=stable,nat=yes");
    }

    @Test
    void checksumIsLeftOutWhereverTheSliceCutsIt() throws IOException {
        Datagram sctp = Datagram.of("192.0.2.1", "198.51.100.1", 132, 64, -1).with(32, 0xff, 0xff, 0xff, 0xff);
        for (int offset = 4; offset <= 12; offset++) {
            PacketHash hash = PacketHash.DIGEST.withSlice(offset, 6);

            assertThat(digest(hash, sctp.with(28, 1, 2, 3, 4))).isEqualTo(digest(hash.withChecksum(), sctp));
        }
    }

    @Test
    void laterFragmentHasNoChecksumToLeaveOut() throws IOException {
        Datagram fragment = PACKET.with(6, 0, 100);

        assertThat(digest(PacketHash.DIGEST, fragment.with(26, 1))).isNotEqualTo(digest(PacketHash.DIGEST, fragment));
    }

    @Test
    void paddingBehindTheIpLengthIsNotRead() throws IOException {
        Datagram small = Datagram.of("192.0.2.1", "198.51.100.1", 17, 32, 1);

        assertThat(digest(PacketHash.DIGEST, small.captured(46, 0x55))).isEqualTo(digest(PacketHash.DIGEST, small));
    }

    @Test
    void fullSeriesIsExportedAndContinued() throws IOException {
        Device device = new Device(FlowMeter.builder().with(Delay::new));
        for (int i = 0; i < 50_000; i++) {
            device.pass(i * 7L, PACKET);
        }

        assertThat(samples(device).stream().map(Sample::micros).toList())
                .isEqualTo(LongStream.range(0, 50_000).map(i -> i * 7).boxed().toList());
    }

    @Test
    void timesStayExactOverHoursAndOutOfOrder() throws IOException {
        Duration day = Duration.ofDays(1);
        Device device = new Device(
                FlowMeter.builder().activeTimeout(day).idleTimeout(day).with(Delay::new));
        List<Long> times = List.of(5L, 1L, 4_000_000_001L, (1L << 32) + 1, 9_000_000_003L, 2L, 30_000_000_007L);
        times.forEach(time -> device.pass(time, PACKET));

        assertThat(samples(device)).extracting(Sample::micros).isEqualTo(times);
    }

    @Test
    void onlySelectedPacketsAreListed() throws IOException {
        Device device =
                new Device(FlowMeter.builder().select(Selector.count(1, 4)).with(Delay::new));
        LongStream.range(0, 10).forEach(time -> device.pass(time, PACKET));

        assertThat(samples(device)).extracting(Sample::micros).containsExactly(0L, 4L, 8L);
    }

    @Test
    void biflowHasASeriesForEachDirectionForwardFirst() throws IOException {
        Device device = new Device(FlowMeter.builder().biflow(true).with(Delay::new));
        DataRecord flow = device.pass(1, PACKET)
                .pass(2, PACKET.reversed())
                .pass(3, PACKET)
                .flows()
                .get(0);

        assertThat(Device.fieldsOf(flow, Iana.SUB_TEMPLATE_LIST))
                .map(field ->
                        samples(flow.list(field)).stream().map(Sample::micros).toList())
                .containsExactly(List.of(1L, 3L), List.of(2L));
    }

    @Test
    void settingsAreStatedOnce() throws IOException {
        PacketHash hash = PacketHash.DIGEST.withInitialValue(-1).withSlice(4, 16);
        Device device = new Device(FlowMeter.builder().threads(2).with(Delay.using(hash))).pass(0, PACKET);
        device.close();

        assertThat(device.having(Iana.HASH_DIGEST_OUTPUT))
                .map(Device::text)
                .containsExactly("selectorId=0 selectorAlgorithm=6 hashIPPayloadOffset=4 hashIPPayloadSize=16"
                        + " hashOutputRangeMin=0 hashOutputRangeMax=4294967295 hashSelectedRangeMin=0"
                        + " hashSelectedRangeMax=4294967295 hashDigestOutput=true hashInitialiserValue=4294967295"
                        + " selectorName=digest:init=0xffffffff,offset=4,size=16,checksum=zero");
    }
}
