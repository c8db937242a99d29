package io.weir.metering.aggregate;

import static io.weir.api.Iana.APPLICATION_NAME;
import static io.weir.api.Iana.BASIC_LIST;
import static io.weir.api.Iana.DESTINATION_IPV6_ADDRESS;
import static io.weir.api.Iana.DESTINATION_TRANSPORT_PORT;
import static io.weir.api.Iana.EGRESS_INTERFACE;
import static io.weir.api.Iana.FLOW_KEY_INDICATOR;
import static io.weir.api.Iana.OCTET_DELTA_COUNT;
import static io.weir.api.Iana.PACKET_DELTA_COUNT;
import static io.weir.api.Iana.SOURCE_IPV4_ADDRESS;
import static io.weir.api.Iana.TEMPLATE_ID;
import static io.weir.api.Iana.VLAN_ID;
import static io.weir.metering.aggregate.Feed.send;
import static io.weir.metering.aggregate.Feed.template;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.weir.api.DataRecord;
import io.weir.api.InformationElement;
import io.weir.api.ListSemantic;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.testing.Allocation;
import io.weir.testing.Await;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class AggregatorTest {
    private static final Template FLOW = template(VLAN_ID, PACKET_DELTA_COUNT);
    private static final Template WIDE = template(
            SOURCE_IPV4_ADDRESS,
            DESTINATION_IPV6_ADDRESS,
            DESTINATION_TRANSPORT_PORT,
            APPLICATION_NAME,
            PACKET_DELTA_COUNT,
            OCTET_DELTA_COUNT,
            BASIC_LIST);
    private static final List<String> NAMES = List.of("", "dns", "http", "a longer name than the others");

    private final Lines lines = new Lines();
    private final Aggregator.Builder perVlan = Aggregator.builder(Rules.builder()
            .rule("vlans")
            .keep(VLAN_ID)
            .aggregate(PACKET_DELTA_COUNT)
            .build());

    @Property(seed = "5", tries = 150)
    void aRuleThatMatchesEverythingKeepsTheTotals(
            @ForAll long seed,
            @ForAll @IntRange(max = 15) int keys,
            @ForAll @IntRange(max = 32) int ipv4Mask,
            @ForAll @IntRange(max = 128) int ipv6Mask,
            @ForAll @IntRange(min = 1, max = 3000) int tableSize)
            throws IOException {
        Rules.Builder rules = Rules.builder().rule("all").aggregate(PACKET_DELTA_COUNT, OCTET_DELTA_COUNT);
        List<Runnable> choices = List.of(
                () -> rules.mask(SOURCE_IPV4_ADDRESS, ipv4Mask),
                () -> rules.mask(DESTINATION_IPV6_ADDRESS, ipv6Mask),
                () -> rules.keep(DESTINATION_TRANSPORT_PORT),
                () -> rules.keep(APPLICATION_NAME));
        IntStream.range(0, 4)
                .filter(i -> ((keys >> i) & 1) != 0)
                .forEach(i -> choices.get(i).run());
        Random random = new Random(seed);
        Lines input = new Lines();
        RecordWriter out = input.newWriter();
        for (int i = 0; i < 1000; i++) {
            randomFlow(out, random);
        }
        Lines output = new Lines();

        try (Aggregator aggregator =
                Aggregator.builder(rules.build()).maxAggregates(tableSize).build(output)) {
            aggregator.advanceTo(0);
            input.records.forEach(aggregator::export);
        }

        assertThat(total(output, PACKET_DELTA_COUNT)).isEqualTo(total(input, PACKET_DELTA_COUNT));
        assertThat(total(output, OCTET_DELTA_COUNT)).isEqualTo(total(input, OCTET_DELTA_COUNT));
        if (tableSize >= input.records.size()) {
            List<String> distinct = output.values().stream()
                    .map(line -> line.replaceAll("\\d+ \\d+$", ""))
                    .toList();
            assertThat(new HashSet<>(distinct)).hasSameSizeAs(distinct);
        }
    }

    @Test
    void aggregatesLeaveWhenTheirIntervalEndsAndNotOnAFlush() throws IOException {
        try (Aggregator aggregator = perVlan.interval(Duration.ofSeconds(10)).build(lines)) {
            RecordWriter out = aggregator.newWriter();
            aggregator.advanceTo(1_000);
            aggregator.advanceTo(5_000);
            send(out, FLOW, "1 1");
            aggregator.advanceTo(14_999);
            aggregator.advanceTo(2_000);
            send(out, FLOW, "1 2");
            aggregator.flush();
            assertThat(lines.records).isEmpty();

            aggregator.advanceTo(15_000);
            assertThat(lines.values()).containsExactly("1 3");
            send(out, FLOW, "1 4");
        }
        assertThat(lines.values()).containsExactly("1 3", "1 4");
    }

    @Test
    void withoutAClockTheSystemsEndsTheInterval() throws IOException {
        try (Aggregator aggregator = perVlan.interval(Duration.ofMillis(5)).build(lines)) {
            send(aggregator.newWriter(), FLOW, "1 1");
            Await.until("the aggregate", () -> {
                aggregator.flush();
                return !lines.records.isEmpty();
            });
            assertThat(lines.values()).containsExactly("1 1");
        }
    }

    @Test
    void aFullTableExportsEarlyAndUnmatchedFlowsAreCounted() throws IOException {
        Aggregator aggregator = perVlan.maxAggregates(2).build(lines);
        RecordWriter out = aggregator.newWriter();
        aggregator.advanceTo(0);
        send(out, FLOW, "1 1", "2 1", "1 1");
        assertThat(lines.records).isEmpty();
        send(out, FLOW, "3 1");
        send(out, template(PACKET_DELTA_COUNT), "9");
        assertThat(lines.values()).containsExactly("1 2", "2 1");

        aggregator.close();
        aggregator.close();
        assertThat(aggregator.aggregationCounters()).isEqualTo(new AggregationCounters(5, 1, 3, 2));
        assertThatThrownBy(() -> send(out, FLOW, "1 1")).hasMessageContaining("closed");
    }

    @Test
    void longKeysFillTheTableToo() throws IOException {
        Aggregator aggregator = Aggregator.builder(
                        Rules.builder().rule("names").keep(APPLICATION_NAME).build())
                .build(record -> true);
        RecordWriter out = aggregator.newWriter();
        Template named = template(APPLICATION_NAME);
        aggregator.advanceTo(0);
        for (int i = 0; i < 1200; i++) {
            send(out, named, i + "x".repeat(60_000));
        }
        aggregator.close();

        assertThat(aggregator.aggregationCounters().earlyAggregates()).isBetween(1100L, 1120L);
        assertThat(aggregator.aggregationCounters().aggregates()).isEqualTo(1200);
    }

    @Test
    void domainsStayApartAndOptionsPassUnlessTheyDescribeAnInputTemplate() throws IOException {
        try (Aggregator aggregator = perVlan.build(lines)) {
            RecordWriter out = aggregator.newWriter();
            aggregator.advanceTo(0);
            send(out.domain(0), FLOW, "1 1");
            send(out.domain(0xffffffffL), FLOW, "1 2");
            send(out.domain(0), FLOW, "1 4");
            send(
                    out,
                    Template.builder().scope(VLAN_ID).field(PACKET_DELTA_COUNT).build(),
                    "1 100");
            send(
                    out,
                    Template.builder()
                            .scope(TEMPLATE_ID)
                            .field(FLOW_KEY_INDICATOR)
                            .build(),
                    "256 3");
        }

        assertThat(lines.values()).containsExactly("1 100", "1 5", "1 2");
        assertThat(lines.records).extracting(DataRecord::domain).containsExactly(0L, 0L, 0xffffffffL);
    }

    @Test
    void eachTemplateTellsWhichRuleMadeIt() {
        Rules.Builder rules = Rules.builder()
                .rule("one")
                .match(VLAN_ID, "1")
                .aggregate(PACKET_DELTA_COUNT)
                .rule("rest")
                .after("one")
                .keep(VLAN_ID);

        Lines result = Feed.aggregate(rules, out -> send(out, FLOW, "1 1", "2 1"));

        assertThat(result.notes(0)).containsExactly("0 one");
        assertThat(result.notes(1)).containsExactly("0 rest one");
    }

    @Test
    void severalThreadsMayFeedIt() throws Exception {
        try (Aggregator aggregator = perVlan.maxAggregates(2).build(lines)) {
            Runnable feed = () -> {
                RecordWriter out = aggregator.newWriter();
                for (int i = 0; i < 5000; i++) {
                    out.begin(FLOW).unsigned(i % 3).unsigned(1).commit();
                }
            };
            Thread other = new Thread(feed);
            other.start();
            feed.run();
            other.join();
        }
        assertThat(total(lines, PACKET_DELTA_COUNT)).isEqualTo(10_000);
    }

    @Test
    void aFailedDestinationFailsTheClose() {
        Aggregator aggregator = perVlan.build(record -> {
            throw new UncheckedIOException(new IOException("disk full"));
        });
        send(aggregator.newWriter(), FLOW, "1 1");

        assertThatThrownBy(aggregator::close).isInstanceOf(IOException.class).hasMessage("disk full");
    }

    @Test
    void settingsAreCheckedAtOnce() {
        assertThatThrownBy(() -> perVlan.interval(Duration.ZERO)).hasMessageContaining("at least 1 ms");
        assertThatThrownBy(() -> perVlan.maxAggregates(0)).hasMessageContaining("at least 1");
        assertThatThrownBy(() -> perVlan.enterprise(0)).hasMessageContaining("but was 0");
        assertThatThrownBy(() -> Rules.builder().keep(VLAN_ID)).hasMessageContaining("call rule(name) first");
    }

    @Test
    void nothingIsAllocatedPerRecord() throws IOException {
        Rules rules = Rules.builder()
                .rule("all")
                .match(DESTINATION_TRANSPORT_PORT, "0-3,5")
                .mask(SOURCE_IPV4_ADDRESS, 24)
                .keep(APPLICATION_NAME)
                .aggregate(PACKET_DELTA_COUNT, DESTINATION_IPV6_ADDRESS, EGRESS_INTERFACE)
                .build();
        try (Aggregator aggregator =
                Aggregator.builder(rules).maxAggregates(1000).build(record -> true)) {
            RecordWriter out = aggregator.newWriter();
            Random random = new Random(1);
            long before = 0;
            for (int i = 0; i < 120_000; i++) {
                if (i == 20_000) {
                    before = Allocation.ofThisThread();
                }
                randomFlow(out, random);
            }

            assertThat(Allocation.ofThisThread() - before).isLessThan(100_000);
            assertThat(aggregator.aggregationCounters().earlyAggregates()).isGreaterThan(10_000);
        }
    }

    private static void randomFlow(RecordWriter out, Random random) {
        out.begin(WIDE).ipv4(random.nextInt() >> random.nextInt(32));
        out.ipv6(random.nextInt(3), random.nextLong() >> random.nextInt(64)).unsigned(random.nextInt(6));
        out.string(NAMES.get(random.nextInt(NAMES.size())));
        out.unsigned(random.nextInt(1000)).unsigned(random.nextLong() >>> 20);
        out.beginBasicList(ListSemantic.UNDEFINED, EGRESS_INTERFACE).unsigned(random.nextInt(4));
        out.endList().commit();
    }

    private static long total(Lines lines, InformationElement counter) {
        return lines.records.stream()
                .mapToLong(record -> record.unsigned(record.indexOf(counter)))
                .sum();
    }
}
