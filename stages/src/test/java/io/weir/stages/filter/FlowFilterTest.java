package io.weir.stages.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.weir.api.DataRecord;
import io.weir.api.Exporter;
import io.weir.api.Iana;
import io.weir.api.ListSemantic;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.testing.Allocation;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FlowFilterTest {
    private static final List<String> ADDRESSES = List.of(
            "192.0.2.1",
            "192.0.2.129",
            "192.0.3.1",
            "10.0.0.1",
            "2001:db8::1",
            "2001:db8::8000:0:0:1",
            "2001:db8:1::1",
            "c000:201::");
    private static final List<Integer> PORTS = List.of(0, 53, 80, 443, 8000, 8080, 65_535);
    private static final List<String> SIGNS = List.of("=", "==", "!=", "<", "<=", ">", ">=");
    private static final long NOON = Instant.parse("2026-01-31T12:00:00Z").toEpochMilli();
    private static final Template IPV4 = template(false);
    private static final Template IPV6 = template(true);

    /** Only IPv4 flows have a name. */
    private record Flow(
            int protocol,
            InetAddress source,
            int sourcePort,
            InetAddress destination,
            int destinationPort,
            BigInteger octets,
            long start,
            List<Integer> egress,
            String name) {}

    /** An expression and what it means, with the strength of its outermost operator: or 0, and 1, none 2. */
    private record Expression(String text, int binding, Predicate<Flow> meaning) {
        String within(int outer) {
            return binding < outer ? "(" + text + ")" : text;
        }
    }

    @Property(tries = 600, seed = "20")
    void keepsWhatAPlainEvaluationKeeps(@ForAll long seed) {
        Random random = new Random(seed);
        Expression expression = expression(random, 4);
        List<Flow> flows = IntStream.range(0, 60).mapToObj(i -> flow(random)).toList();

        assertThat(kept(expression.text, flows))
                .as(expression.text)
                .isEqualTo(flows.stream().filter(expression.meaning).toList());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            tcp and prot 80        | 9  | did you mean 'port'?
            octts > 5              | 1  | did you mean 'octets'?
            bytes > 1M             | 1  | did you mean 'octets'?
            vlanID = 3             | 1  | did you mean 'vlanId'?
            tcp adn port 80        | 5  | did you mean 'and'?
            src hots 10.0.0.1      | 5  | did you mean 'host'?
            protocol = tpc         | 12 | did you mean 'tcp'?
            port 70000             | 6  | from 0 to 65535
            port 90-80             | 6  | runs backwards
            host 10.0.0.256        | 6  | not an IP address
            host example.org       | 6  | not an IP address
            net 10.0.0.0/33        | 5  | from 0 to 32
            (tcp or udp            | 1  | never closed
            tcp or                 | 7  | the expression ends
            octets 5               | 8  | expected one of
            octets > lots          | 10 | not a number
            source > 10.0.0.1      | 10 | has no order
            start > yesterday      | 9  | not a time
            applicationName = "a   | 19 | never closed
            octets/24 = 5          | 7  | no address
            ``                     | 1  | the expression ends
            """)
    void aMistakeIsShownWithItsPlace(String expression, int place, String advice) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> FlowFilter.of(expression, record -> true))
                .withMessageStartingWith("at character " + place + ": ")
                .withMessageContaining(advice)
                .withMessageContaining("\n  " + expression + "\n  " + " ".repeat(place - 1) + "^");
    }

    @Test
    void aLongExpressionWorksAndADeepOneIsRefused() {
        List<Flow> flows = List.of(flow(new Random(1)));

        assertThat(kept("port 7 or ".repeat(20_000) + "port >= 0", flows)).isEqualTo(flows);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> kept("(".repeat(20_000) + "tcp", flows))
                .withMessageContaining("nest more than 100 deep");
    }

    @Test
    void optionsPassAndNameTheInterfacesOfTheirOwnDomain() {
        Template names = Template.builder()
                .scope(Iana.INGRESS_INTERFACE)
                .field(Iana.INTERFACE_NAME)
                .build();
        Template flow = Template.builder().field(Iana.EGRESS_INTERFACE).build();
        List<String> passed = new ArrayList<>();
        FlowFilter filter =
                FlowFilter.of("egressNames = uplink", record -> passed.add(record.domain() + ":" + record.unsigned(0)));
        RecordWriter out = filter.newWriter();

        out.domain(1).begin(names).unsigned(5).string("uplink").commit();
        out.domain(2).begin(flow).unsigned(5).commit();
        out.domain(1).begin(flow).unsigned(4).commit();
        out.domain(1).begin(flow).unsigned(5).commit();

        assertThat(passed).containsExactly("1:5", "1:5");
        assertThat(filter.rejectedFlows()).isEqualTo(2);
    }

    @Test
    void thePartsOfASplitRecordStayTogether() {
        Template part = Template.builder()
                .field(Iana.FLOW_ID)
                .field(Iana.PACKET_DELTA_COUNT)
                .build();
        List<Long> passed = new ArrayList<>();
        RecordWriter out = FlowFilter.of("packets < 10", record -> passed.add(record.unsigned(0)))
                .newWriter();

        for (long[] values : new long[][] {{1, 5}, {1, 0}, {2, 50}, {2, 0}}) {
            out.begin(part).unsigned(values[0]).unsigned(values[1]).commit();
        }

        assertThat(passed).containsExactly(1L, 1L);
    }

    @Test
    void allocatesNothingForARecord() {
        FlowFilter filter = FlowFilter.of(
                "net 172.16.0.0/12 or egressNames = x or egress = 99 or applicationName ~ zz or start < 2000-01-01",
                record -> true);
        Flow flow = flow(new Random(3));
        List<DataRecord> records = new ArrayList<>();
        write(((Exporter) record -> records.add(record.copy())).newWriter(), flow);
        filter.export(records.get(0));

        long before = Allocation.ofThisThread();
        for (int i = 0; i < 20_000; i++) {
            filter.export(records.get(0));
        }

        assertThat(Allocation.ofThisThread() - before).isLessThan(20_000);
        assertThat(filter.rejectedFlows()).isEqualTo(20_001);
    }

    private static List<Flow> kept(String expression, List<Flow> flows) {
        int[] passed = {0};
        RecordWriter out = FlowFilter.of(expression, record -> ++passed[0] > 0).newWriter();
        List<Flow> kept = new ArrayList<>();
        for (Flow flow : flows) {
            write(out, flow);
            if (passed[0] > kept.size()) {
                kept.add(flow);
            }
        }
        return kept;
    }

    private static Template template(boolean ipv6) {
        Template.Builder fields = Template.builder()
                .field(Iana.PROTOCOL_IDENTIFIER)
                .field(ipv6 ? Iana.SOURCE_IPV6_ADDRESS : Iana.SOURCE_IPV4_ADDRESS)
                .field(Iana.SOURCE_TRANSPORT_PORT)
                .field(ipv6 ? Iana.DESTINATION_IPV6_ADDRESS : Iana.DESTINATION_IPV4_ADDRESS)
                .field(Iana.DESTINATION_TRANSPORT_PORT)
                .field(ipv6 ? Iana.OCTET_TOTAL_COUNT : Iana.OCTET_DELTA_COUNT)
                .field(ipv6 ? Iana.FLOW_START_NANOSECONDS : Iana.FLOW_START_MILLISECONDS)
                .field(Iana.BASIC_LIST)
                .field(Iana.BASIC_LIST);
        return (ipv6 ? fields : fields.field(Iana.APPLICATION_NAME)).build();
    }

    private static void write(RecordWriter out, Flow flow) {
        out.begin(flow.name == null ? IPV6 : IPV4)
                .unsigned(flow.protocol)
                .address(flow.source)
                .unsigned(flow.sourcePort)
                .address(flow.destination)
                .unsigned(flow.destinationPort)
                .unsigned(flow.octets.longValue())
                .epochMillis(flow.start);
        out.beginBasicList(ListSemantic.ORDERED, Iana.VLAN_ID).unsigned(2).endList();
        out.beginBasicList(ListSemantic.ALL_OF, Iana.EGRESS_INTERFACE);
        flow.egress.forEach(out::unsigned);
        out.endList();
        (flow.name == null ? out : out.string(flow.name)).commit();
    }

    private static Flow flow(Random random) {
        int version = 4 * random.nextInt(2);
        int protocol = pick(random, List.of(1, 6, 17, 58));
        List<Integer> ports = protocol == 1 || protocol == 58 ? List.of(0) : PORTS;
        return new Flow(
                protocol,
                address(ADDRESSES.get(version + random.nextInt(4))),
                pick(random, ports),
                address(ADDRESSES.get(version + random.nextInt(4))),
                pick(random, ports),
                new BigInteger(pick(
                        random, List.of("0", "999", "1000", "1024", "1500000", "1500001", "18446744073709551615"))),
                NOON + 1000L * (random.nextInt(3) - 1),
                IntStream.range(1, 5)
                        .filter(port -> random.nextInt(3) == 0)
                        .boxed()
                        .toList(),
                version == 0 ? pick(random, List.of("", "DNS", "mdns", "a b")) : null);
    }

    private static Expression expression(Random random, int depth) {
        int kind = depth == 0 ? 3 : random.nextInt(4);
        if (kind == 3) {
            return test(random);
        }
        Expression a = expression(random, depth - 1);
        Expression b = expression(random, depth - 1);
        return switch (kind) {
            case 0 ->
                new Expression(
                        a.text + pick(random, List.of(" or ", "||", " OR ")) + b.text, 0, a.meaning.or(b.meaning));
            case 1 ->
                new Expression(
                        a.within(1) + pick(random, List.of(" and ", "&&")) + b.within(1), 1, a.meaning.and(b.meaning));
            default -> new Expression(pick(random, List.of("not ", "! ")) + a.within(2), 2, a.meaning.negate());
        };
    }

    private static Expression test(Random random) {
        String sign = pick(random, SIGNS);
        String end = pick(random, List.of("", "src ", "dst "));
        String host = pick(random, ADDRESSES);
        int port = pick(random, PORTS);
        int number = random.nextInt(5);
        return switch (random.nextInt(9)) {
            case 0 -> atEnd(end + "host " + host, end, Flow::source, Flow::destination, address(host)::equals);
            case 1 -> {
                int bits = random.nextInt(address(host).getAddress().length * 8 + 1);
                yield atEnd(
                        end + "net " + host + "/" + bits,
                        end,
                        Flow::source,
                        Flow::destination,
                        other -> binary(other).startsWith(binary(address(host)).substring(0, 1 + bits)));
            }
            case 2 -> atEnd(end + "port " + port, end, Flow::sourcePort, Flow::destinationPort, other -> other == port);
            case 3 ->
                atEnd(
                        end + "port 80-8000",
                        end,
                        Flow::sourcePort,
                        Flow::destinationPort,
                        other -> other >= 80 && other <= 8000);
            case 4 ->
                pick(
                        random,
                        List.of(
                                plain("tcp", flow -> flow.protocol == 6),
                                plain("proto 17", flow -> flow.protocol == 17),
                                plain("protocol != ICMPv6", flow -> flow.protocol != 58),
                                plain("udp dst port 53", flow -> flow.protocol == 17 && flow.destinationPort == 53),
                                plain("ipv6", flow -> flow.name == null)));
            case 5 -> {
                String text = List.of("1k", "1Ki", "1.5M", "0x3e7", "18446744073709551615")
                        .get(number);
                BigInteger value = new BigInteger(
                        List.of("1000", "1024", "1500000", "999", text).get(number));
                yield plain("octets" + sign + text, flow -> holds(sign, flow.octets.compareTo(value)));
            }
            case 6 ->
                plain(
                        "egress " + sign + " " + number,
                        flow -> sign.equals("!=")
                                ? !flow.egress.contains(number)
                                : flow.egress.stream().anyMatch(one -> holds(sign, one - number)));
            case 7 ->
                plain(
                        "start " + sign + pick(random, List.of(" 2026-01-31T12:00", " 2026-01-31T13:00:00+01:00")),
                        flow -> holds(sign, Long.compare(flow.start, NOON)));
            default ->
                pick(
                        random,
                        List.of(
                                plain(
                                        "applicationName ~ dns",
                                        flow -> "DNS".equals(flow.name) || "mdns".equals(flow.name)),
                                plain("applicationName = 'a b'", flow -> "a b".equals(flow.name)),
                                plain(
                                        "applicationName != DNS",
                                        flow -> flow.name != null && !flow.name.equals("DNS"))));
        };
    }

    private static <T> Expression atEnd(
            String text, String end, Function<Flow, T> source, Function<Flow, T> destination, Predicate<T> test) {
        return plain(
                text,
                flow -> (!end.equals("dst ") && test.test(source.apply(flow)))
                        || (!end.equals("src ") && test.test(destination.apply(flow))));
    }

    private static Expression plain(String text, Predicate<Flow> meaning) {
        return new Expression(text, 2, meaning);
    }

    private static boolean holds(String sign, int order) {
        return sign.equals("!=") ? order != 0 : sign.contains(order < 0 ? "<" : order > 0 ? ">" : "=");
    }

    /** A letter for the version, and then the bits. */
    private static String binary(InetAddress address) {
        byte[] octets = address.getAddress();
        return (octets.length == 4 ? "a" : "b")
                + new BigInteger(1, octets)
                        .setBit(8 * octets.length)
                        .toString(2)
                        .substring(1);
    }

    private static InetAddress address(String literal) {
        try {
            return InetAddress.getAllByName(literal)[0];
        } catch (UnknownHostException e) {
            throw new AssertionError(e);
        }
    }

    private static <T> T pick(Random random, List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
