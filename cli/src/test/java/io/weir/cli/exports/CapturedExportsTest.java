package io.weir.cli.exports;

import static io.weir.cli.exports.Wiretap.datagram;
import static io.weir.cli.exports.Wiretap.fragments;
import static io.weir.cli.exports.Wiretap.hex;
import static io.weir.cli.exports.Wiretap.join;
import static io.weir.cli.exports.Wiretap.message;
import static io.weir.cli.exports.Wiretap.segments;
import static io.weir.cli.exports.Wiretap.tcp;
import static io.weir.cli.exports.Wiretap.udp;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import io.weir.api.DataRecord;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.collector.IpfixReader;
import io.weir.collector.ReadProblem;
import io.weir.testing.Needs;
import io.weir.testing.Program;
import io.weir.testing.Weir;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CapturedExportsTest {
    private static final int SYN = 2;
    private static final byte[] NOTHING = {};
    private static final byte[] STREAM = join(message(0, 50), message(50, 50), message(100, 50), message(150, 50));

    private final List<DataRecord> flows = new ArrayList<>();
    private final List<ReadProblem> problems = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();

    /** Returns the error, or an empty text. */
    private String read(byte[]... captures) {
        try (IpfixReader reader = IpfixReader.builder()
                        .onProblem(problems::add)
                        .build(record -> record.template().scopeCount() > 0 || flows.add(record.copy()));
                ExportFiles files = new ExportFiles(reader, warnings::add)) {
            for (byte[] capture : captures) {
                files.read(new ByteArrayInputStream(capture), "it");
            }
            return "";
        } catch (IOException e) {
            return String.valueOf(e.getMessage());
        }
    }

    private List<Long> numbers() {
        return flows.stream().map(flow -> flow.unsigned(0)).toList();
    }

    private static List<Long> range(int from, int to) {
        return LongStream.range(from, to).boxed().toList();
    }

    private void assertWhole(int records, Wiretap... captures) {
        assertThat(read(List.of(captures).stream().map(Wiretap::bytes).toArray(byte[][]::new)))
                .isEmpty();
        assertThat(problems).isEmpty();
        assertThat(numbers()).isEqualTo(range(0, records));
    }

    @Test
    void realDevicesGiveWhatTsharkFinds() throws IOException {
        Path folder = Needs.shared("flow-exports");
        List<String> rows = Files.readAllLines(folder.resolve("MANIFEST.tsv"));
        assertThat(rows).hasSizeGreaterThan(17);
        for (String line : rows.subList(1, rows.size())) {
            String[] row = line.split("\t", -1);
            flows.clear();

            assertThat(read(Files.readAllBytes(folder.resolve(row[0])))).isEmpty();
            assertThat(flows.size() + " " + sum(Iana.PACKET_DELTA_COUNT) + " " + sum(Iana.OCTET_DELTA_COUNT))
                    .as(row[0])
                    .isEqualTo(row[5] + " " + row[6] + " " + row[7]);
        }
        assertThat(problems).extracting(ReadProblem::kind).containsOnly(ReadProblem.Kind.SEQUENCE_GAP);
    }

    private long sum(InformationElement element) {
        return flows.stream()
                .mapToLong(flow -> flow.indexOf(element) < 0 ? 0 : flow.unsigned(flow.indexOf(element)))
                .sum();
    }

    @ParameterizedTest
    @CsvSource({
        "0,   02000000",
        "1,   020000000002 020000000001 88a8 0005 8100 0006 0800",
        "1,   020000000002 020000000001 8847 00010140",
        "9,   ff03 0021",
        "113, 0000 0001 0006 0200000000010000 0800",
        "276, 0800 0000 00000002 0001 00 06 0200000000010000"
    })
    void exportsAreFoundOnAnyLinkAndPort(int linkType, String header) {
        byte[] trailer = hex("deadbeef");
        assertWhole(3, new Wiretap(linkType, 1).add(join(hex(header), udp(1, 53, message(0, 3)), trailer)));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void fragmentsAreJoinedInAnyOrder(boolean ipv6) {
        List<byte[]> first = fragments(ipv6, 17, datagram(1, 2, message(0, 900)), 512);
        Collections.shuffle(first, new Random(1));
        assertWhole(1800, new Wiretap().add(first).add(fragments(ipv6, 17, datagram(1, 2, message(900, 900)), 1000)));
    }

    @Test
    void fragmentsInsideFragmentsOfATunnelAreJoined() {
        Wiretap capture = new Wiretap();
        for (byte[] inner : fragments(false, 17, datagram(1, 2, message(0, 900)), 1480)) {
            capture.add(fragments(true, 47, join(hex("0000 0800"), inner), 600));
        }
        assertWhole(900, capture);
    }

    @Test
    void aDatagramThatLacksAFragmentIsCountedAndMixesWithNoOther() {
        List<byte[]> broken = fragments(false, 17, datagram(1, 2, message(3, 300)), 512);
        Wiretap capture = new Wiretap()
                .add(udp(1, 2, message(0, 3)), broken.get(0), broken.get(2))
                .add(fragments(false, 17, datagram(1, 2, message(303, 300)), 512));

        assertThat(read(capture.bytes())).startsWith("skipped 1 datagram of exports");
        assertThat(numbers()).hasSize(303).containsAll(range(303, 603));
    }

    @Test
    void aSnapLengthIsNamed() {
        assertThat(read(new Wiretap()
                        .snapLength(96)
                        .add(udp(1, 2, message(0, 99)))
                        .bytes()))
                .contains("skipped 1 datagram", "snap length");
        assertThat(read(new Wiretap()
                        .snapLength(96)
                        .add(tcp(0, SYN, NOTHING), tcp(1, 16, STREAM))
                        .bytes()))
                .contains("skipped " + STREAM.length + " octets", "snap length");
        assertThat(flows).isEmpty();
    }

    @Test
    void aDatagramThatTwoInterfacesShowIsReadOnce() {
        String cooked = "0800 0000 %08x 0001 00 06 0200000000010000";
        byte[] packet = udp(1, 2, message(0, 3));
        assertWhole(3, new Wiretap(276, 1).add(join(hex(cooked, 2), packet), join(hex(cooked, 3), packet)));
    }

    @Test
    void anExporterWithTwoCollectorsGetsAWarning() {
        read(new Wiretap()
                .add(udp(1, 8, message(0, 1)), udp(1, 9, message(0, 1)))
                .bytes());

        assertThat(flows).hasSize(2);
        assertThat(warnings).singleElement().asString().contains("192.0.2.2:8 and 192.0.2.2:9", "read twice");
    }

    @Test
    void eachSenderHasTemplatesOfItsOwn() {
        assertThat(read(new Wiretap()
                        .add(udp(1, 9, message(0, 2)), udp(2, 9, message(2, 2)))
                        .bytes()))
                .isEmpty();

        assertThat(numbers()).isEqualTo(range(0, 2));
        assertThat(problems).singleElement().asString().contains("192.0.2.1:2", "no template 256");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 7, 100, 2000})
    void segmentsArePutInOrderAcrossAWrapAndRetransmissionsReadOnce(int size) {
        List<byte[]> shuffled = segments(-300, STREAM, size);
        shuffled.addAll(segments(-300, STREAM, 333));
        Collections.shuffle(shuffled, new Random(size));
        assertWhole(200, new Wiretap().add(tcp(-301, SYN, NOTHING)).add(shuffled));
    }

    @Test
    void aStreamIsTakenUpAgainBehindAGap() {
        List<byte[]> lossy = segments(1, STREAM, 100);
        lossy.remove(3);

        assertThat(read(new Wiretap().add(tcp(0, SYN, NOTHING)).add(lossy).bytes()))
                .startsWith("skipped 220 octets");
        assertThat(numbers()).hasSize(150).containsAll(range(0, 50)).containsAll(range(100, 200));
    }

    @Test
    void aStreamIsFoundInItsMiddle() {
        List<byte[]> late = segments(5, join(message(7, 50), STREAM), 100);

        assertThat(read(new Wiretap().add(late.subList(1, late.size())).bytes()))
                .startsWith("skipped 120 octets");
        assertThat(numbers()).isEqualTo(range(0, 200));
    }

    @Test
    void aNewConnectionOnTheSamePortsIsANewSession() {
        Wiretap capture = new Wiretap()
                .add(tcp(0, SYN, NOTHING), tcp(1, 16, message(0, 2)))
                .add(tcp(9000, SYN, NOTHING), tcp(9001, 16, message(2, 2)));

        assertThat(read(capture.bytes())).isEmpty();
        assertThat(numbers()).isEqualTo(range(0, 2));
        assertThat(problems).extracting(ReadProblem::kind).containsExactly(ReadProblem.Kind.NO_TEMPLATE);
    }

    @Test
    void sessionsGoOnInTheNextCaptureUnlessItIsOfTheSameTime() {
        List<byte[]> all = segments(1, STREAM, 100);
        assertWhole(
                200,
                new Wiretap(Wiretap.RAW, 10).add(all.subList(0, 3)),
                new Wiretap(Wiretap.RAW, 11).add(all.subList(3, all.size())));

        read(
                new Wiretap().add(udp(1, 2, message(0, 2))).bytes(),
                new Wiretap().add(udp(1, 2, message(2, 2))).bytes());
        assertThat(problems).extracting(ReadProblem::kind).containsExactly(ReadProblem.Kind.NO_TEMPLATE);
    }

    @Test
    void otherTrafficIsNotTakenForExports() {
        Wiretap capture = new Wiretap();
        for (int id : List.of(5, 9, 10)) {
            capture.add(udp(id, 53, hex("%04x 0100 0001 0000 0000 0000 07 6578616d706c65 03 6f7267 00 0001 0001", id)));
        }
        byte[] noise = new byte[1 << 20];
        new Random(2).nextBytes(noise);

        assertThat(read(capture.add(segments(1, noise, 1400)).bytes())).contains("no IPFIX or NetFlow", "weir replay");
    }

    @Test
    void sflowIsNamedInACaptureAndInAFile() {
        byte[] sflow = hex("00000005 00000001 c0000201 00000000 00000001 00000064 00000000");

        assertThat(read(new Wiretap().add(udp(1, 6343, sflow)).bytes())).contains("1 packet of sFlow version 5");
        assertThat(read(sflow)).contains("it is sFlow", "packet samples");
    }

    @Test
    void theCommandsReadCompressedPcapngFromAPipe(@TempDir Path folder) throws IOException {
        Path pcap = Files.write(
                folder.resolve("in"),
                new Wiretap().add(udp(1, 2, message(0, 5))).bytes());
        Path rules = Files.writeString(folder.resolve("rules.toml"), "[[rule]]\naggregate = ['packetDeltaCount']");
        Program.Result result = Weir.shell(
                        "\"$1\" -F pcapng \"$2\" - | gzip | weir aggregate --rules \"$3\" --json -",
                        Needs.tool("editcap"),
                        pcap,
                        rules)
                .succeeded();

        assertThat(result.out()).contains("\"packetDeltaCount\":10");
    }

    @Test
    void mutatedCapturesAreSurvived() {
        byte[] seed = new Wiretap()
                .add(fragments(true, 17, datagram(1, 2, message(0, 9)), 32))
                .add(fragments(false, 4, udp(1, 2, message(0, 9)), 48))
                .add(segments(1, join(message(0, 3), message(3, 3)), 30))
                .bytes();
        Random random = new Random(3);
        for (int round = 0; round < 400; round++) {
            byte[] input = seed.clone();
            for (int n = random.nextInt(6); n >= 0; n--) {
                input[random.nextInt(input.length)] = (byte) random.nextInt(256);
            }
            assertThatCode(() -> ExportFilesFuzzTarget.fuzzerTestOneInput(input))
                    .as(() -> HexFormat.of().formatHex(input))
                    .doesNotThrowAnyException();
        }
    }
}
