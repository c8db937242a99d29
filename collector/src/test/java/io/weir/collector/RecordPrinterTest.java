package io.weir.collector;

import static io.weir.collector.Wire.bytes;
import static io.weir.collector.Wire.list;
import static io.weir.collector.Wire.message;
import static io.weir.collector.Wire.read;
import static io.weir.collector.Wire.set;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.weir.api.Iana;
import io.weir.api.ListSemantic;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RecordPrinterTest {
    private final ByteArrayOutputStream text = new ByteArrayOutputStream();

    @ParameterizedTest
    @CsvSource(
            quoteCharacter = '`',
            value = {
                // RFC 5952 sections 4 and 5.
                "001b 0010, 20010db8000000000000000000020001, '2001:db8::2:1'",
                "001b 0010, 20010db8000000010001000100010001, '2001:db8:0:1:1:1:1:1'",
                "001b 0010, 20010000000000010000000000000001, '2001:0:0:1::1'",
                "001b 0010, 20010db8000000000001000000000001, '2001:db8::1:0:0:1'",
                "001b 0010, 00000000000000000000000000000000, '::'",
                "001b 0010, 00000000000000000000000000000001, '::1'",
                "001b 0010, fe800000000000000000000000000000, 'fe80::'",
                "001b 0010, 00000000000000000000ffffc0000201, '::ffff:192.0.2.1'",
                "0001 0008, ffffffffffffffff, 18446744073709551615",
                "0001 0008, 7fffffffffffffff, 9223372036854775807",
                "0208 0009, 010000000000000000, 18446744073709551616",
                "01b2 0004, 80000000, -2147483648",
                "01b2 0008, 8000000000000000, -9223372036854775808",
                "0137 0004, 3dcccccd, 0.1",
                "0137 0008, 7ff8000000000000, 'NaN'",
                "0114 0001, 00, 0",
                "0096 0004, ffffffff, '2106-02-07T06:28:15Z'",
                "0098 0008, ffffffffffffffff, 18446744073709551615",
                "0052 0004, 61620000, 'ab'",
                "0052 ffff, 04 61ff1b00, 'a\\ufffd\\u001b\\u0000'",
                "0052 ffff, 09 c29b e280ae f09f9880, '\\u009b\\u202e😀'",
            })
    void aValueIsWrittenAsItsTypeDemands(String field, String value, String json) {
        assertThat(read(message(0, set(2, "0100 0001", field), set(256, value)))
                        .lines()
                        .get(0))
                .endsWith("':" + json + "}");
    }

    @Test
    void datesAgreeWithTheJdksCalendar() {
        long[] times = new Random(1).longs(5000, 0, 253_402_300_800_000L).toArray();
        StringBuilder records = new StringBuilder();
        for (long time : times) {
            records.append("%016x".formatted(time));
        }

        List<JsonNode> printed = read(message(0, set(2, "0100 0001 0098 0008"), set(256, records.toString())))
                .records();

        assertThat(printed.stream()
                        .mapToLong(r -> Instant.parse(
                                        r.get("flowStartMilliseconds").asText())
                                .toEpochMilli())
                        .toArray())
                .isEqualTo(times);
    }

    @Test
    void writtenRecordsGetTemplateIdsAndShowTheirFixedValues() throws IOException {
        Template item = Template.builder().field(Iana.EGRESS_INTERFACE).build();
        Template flow = Template.builder()
                .field(Iana.VLAN_ID)
                .field(Iana.SUB_TEMPLATE_LIST)
                .fixed(Iana.VLAN_ID, out -> out.unsigned(7))
                .build();

        try (RecordPrinter printer = RecordPrinter.json(text)) {
            RecordWriter out = printer.newWriter().domain(42);
            out.begin(flow).unsigned(1).beginSubTemplateList(ListSemantic.ALL_OF, item);
            out.unsigned(4).endList().commit();
            out.begin(item).unsigned(8).commit();
            assertThat(printer.counters().records()).isEqualTo(2);
        }

        assertThat(text.toString(UTF_8)).isEqualTo("""
                {"@domain":42,"@template":256,"vlanId":1,"subTemplateList":{"semantic":"allOf","template":257,\
                "records":[{"egressInterface":4}]},"vlanId#2":7}
                {"@domain":42,"@template":257,"egressInterface":8}
                """);
    }

    @Test
    void theTreeIndentsListsAndNamesValues() throws IOException {
        try (IpfixReader reader = IpfixReader.to(RecordPrinter.tree(text))) {
            reader.read(bytes(message(
                    0,
                    set(2, "0100 0004 0004 0001 0006 0001 0088 0001 0125 ffff", "0101 0002 0130 0001 0123 ffff"),
                    set(256, "06 12 03", list("04", set(257, "06", list("03 0052 ffff 02611b")))),
                    set(3, "0102 0002 0001 0095 0001 003d 0001") + set(258, "01 01"))));
        }

        assertThat(text.toString(UTF_8)).isEqualTo("""
                record 1 (domain 1, template 256)
                  protocolIdentifier    6 (TCP)
                  tcpControlBits        18 (SYN ACK)
                  flowEndReason         3 (end of Flow detected)
                  subTemplateMultiList  ordered
                    template 257
                      - selectorAlgorithm  6 (Hash based Filtering using BOB)
                        basicList          allOf, interfaceName
                          - "a\\u001b"

                options record 2 (domain 1, template 258)
                  observationDomainId  1 (scope)
                  flowDirection        1 (egress)
                """);
    }

    @Test
    void aStreamThatFailsIsAnErrorAndItsRecordsCountAsNotSent() {
        RecordPrinter printer = RecordPrinter.json(new OutputStream() {
            @Override
            public void write(int octet) throws IOException {
                throw new IOException("No space left on device");
            }
        });
        printer.newWriter()
                .begin(Template.builder().field(Iana.VLAN_ID).build())
                .unsigned(1)
                .commit();

        assertThatThrownBy(printer::flush).isInstanceOf(UncheckedIOException.class);
        assertThatIOException().isThrownBy(printer::close).withMessage("cannot print records: No space left on device");
        assertThat(printer.counters().notSentRecords()).isOne();
    }
}
