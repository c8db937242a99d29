package io.weir.metering.aggregate;

import static io.weir.api.Iana.DELTA_FLOW_COUNT;
import static io.weir.api.Iana.EGRESS_INTERFACE;
import static io.weir.api.Iana.EXPORTING_PROCESS_ID;
import static io.weir.api.Iana.FLOW_DIRECTION;
import static io.weir.api.Iana.INGRESS_INTERFACE;
import static io.weir.api.Iana.INTERFACE_NAME;
import static io.weir.api.Iana.METERING_PROCESS_ID;
import static io.weir.api.Iana.OBSERVATION_DOMAIN_ID;
import static io.weir.api.Iana.ORIGINAL_OBSERVATION_DOMAIN_ID;
import static io.weir.api.Iana.PACKET_DELTA_COUNT;
import static io.weir.api.Iana.SAMPLER_ID;
import static io.weir.api.Iana.SAMPLER_RANDOM_INTERVAL;
import static io.weir.api.Iana.SAMPLING_INTERVAL;
import static io.weir.api.Iana.SAMPLING_PACKET_INTERVAL;
import static io.weir.api.Iana.SAMPLING_PACKET_SPACE;
import static io.weir.api.Iana.SAMPLING_POPULATION;
import static io.weir.api.Iana.SAMPLING_PROBABILITY;
import static io.weir.api.Iana.SAMPLING_SIZE;
import static io.weir.api.Iana.SELECTION_SEQUENCE_ID;
import static io.weir.api.Iana.SELECTOR_ID;
import static io.weir.api.Iana.TEMPLATE_ID;
import static io.weir.metering.aggregate.Feed.send;
import static io.weir.metering.aggregate.Feed.template;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.weir.api.ElementRegistry;
import io.weir.api.InformationElement;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.testing.Allocation;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An aggregate's line is its packets, then its sampler if it has one, then its rate. */
class SampledFlowsTest {
    private static final Template FLOW = template(PACKET_DELTA_COUNT);
    private static final Template OF_SAMPLER = template(PACKET_DELTA_COUNT, SAMPLER_ID);
    private static final Template RATE = options(METERING_PROCESS_ID, SAMPLING_INTERVAL);
    private static final Template SAMPLER = options(EXPORTING_PROCESS_ID, SAMPLER_ID, SAMPLER_RANDOM_INTERVAL);

    private final Lines lines = new Lines();
    private final Aggregator.Builder sum = Aggregator.builder(
            Rules.builder().rule("sum").aggregate(PACKET_DELTA_COUNT).build());

    @ParameterizedTest
    @CsvSource({
        "samplingInterval, 100, 100",
        "samplerRandomInterval, 100, 100",
        "samplingPacketInterval samplingPacketSpace, 2 198, 100",
        "samplingPacketInterval, 100, 100",
        "samplingTimeInterval samplingTimeSpace, 10 990, 100",
        "samplingSize samplingPopulation, 3 300, 100",
        "samplingPacketInterval samplingSize samplingPopulation, 1 1 100, 100",
        "samplingProbability, 0.009999999776482582, 100",
        "samplingFlowInterval samplingFlowSpacing, 1 99, 100",
        "flowSamplingTimeInterval flowSamplingTimeSpacing, 1 99, 100",
        "hashOutputRangeMin hashOutputRangeMax hashSelectedRangeMin hashSelectedRangeMax, 0 999 10 19, 100",
        "hashOutputRangeMin hashOutputRangeMax hashSelectedRangeMin hashSelectedRangeMax hashSelectedRangeMin"
                + " hashSelectedRangeMax, 0 999 0 4 50 54, 100",
        "samplingSize samplingPopulation samplingInterval, 0 0 100, 100",
        "samplingInterval samplingPacketInterval samplingPacketSpace, 3 2 3, 0.4"
    })
    void aRateIsUnderstoodInTheFlowAndInAnOptionsRecord(String names, String values, String rate) throws IOException {
        List<InformationElement> elements = new ArrayList<>(List.of(PACKET_DELTA_COUNT));
        for (String name : names.split(" ", -1)) {
            elements.add(ElementRegistry.iana().find(name));
        }
        try (Aggregator aggregator = sum.build(lines)) {
            RecordWriter out = aggregator.newWriter();
            send(out.domain(1), FLOW, "1");
            send(out, template(elements.toArray()), "2 " + values, "3 " + values);
            elements.set(0, OBSERVATION_DOMAIN_ID);
            send(out.domain(2), options(elements.toArray(InformationElement[]::new)), "2 " + values);
            send(out, FLOW, "7");
        }
        assertThat(aggregates()).containsExactly("1", "5 " + rate, "7 " + rate);
    }

    @Test
    void aggregatesLeaveBeforeANewRateReachesTheCollectorButNotBeforeARepeatedOne() throws IOException {
        try (Aggregator aggregator = sum.build(lines)) {
            RecordWriter out = aggregator.newWriter();
            for (String rate : List.of("10", "10", "1000")) {
                send(out, RATE, "1 " + rate);
                send(out, FLOW, "1");
            }
        }
        assertThat(lines.values()).containsExactly("1 10", "1 10", "2 10", "1 1000", "1 1000");
    }

    @Test
    void aRoundedRateDoesNotReplaceTheExactOne() throws IOException {
        try (Aggregator aggregator = sum.build(lines)) {
            RecordWriter out = aggregator.newWriter();
            send(out, options(METERING_PROCESS_ID, SAMPLING_PACKET_INTERVAL, SAMPLING_PACKET_SPACE), "1 2 3");
            send(out, RATE, "1 3");
            send(out, FLOW, "1");
        }
        assertThat(aggregates()).containsExactly("1 0.4");
    }

    @Test
    void eachSamplerKeepsItsAggregatesAndOneThatIsNotDescribedIsCounted() throws IOException {
        Aggregator aggregator = sum.build(lines);
        try (aggregator) {
            RecordWriter out = aggregator.newWriter();
            send(out, SAMPLER, "0 1 10", "0 2 1000");
            send(out, OF_SAMPLER, "1 1", "2 2", "4 1", "8 3", "16 0");
        }
        assertThat(aggregates()).containsExactly("5 1 10", "2 2 1000", "8 3", "16");
        assertThat(aggregator.flowsOfUnknownRate()).isEqualTo(1);
    }

    @Test
    void aSequenceSamplesAtTheProductOfItsSelectors() throws IOException {
        try (Aggregator aggregator = sum.build(lines)) {
            RecordWriter out = aggregator.newWriter();
            send(out, options(SELECTION_SEQUENCE_ID, SELECTOR_ID, SELECTOR_ID, SELECTOR_ID), "7 1 2 3");
            send(out, options(SELECTOR_ID, SAMPLING_SIZE, SAMPLING_POPULATION), "1 1 10", "3 1 4");
            send(out, template(PACKET_DELTA_COUNT, SELECTION_SEQUENCE_ID), "1 7");
        }
        assertThat(aggregates()).containsExactly("1 7 40");
    }

    @Test
    void aRateMayApplyToAnInterfaceOrATemplate() throws IOException {
        Template onInterface = template(PACKET_DELTA_COUNT, INGRESS_INTERFACE, EGRESS_INTERFACE, FLOW_DIRECTION);
        Template ofTemplate = options(TEMPLATE_ID, SAMPLING_INTERVAL);
        try (Aggregator aggregator = sum.build(lines)) {
            RecordWriter out = aggregator.newWriter();
            send(out, options(INGRESS_INTERFACE, SAMPLING_INTERVAL), "1 10", "2 20");
            send(out, onInterface, "1 1 2 0", "2 1 2 1", "4 3 1 0");
            send(out, ofTemplate, "300 30");
            send(out, Template.builder().id(300).field(PACKET_DELTA_COUNT).build(), "8");
            Template.Builder noted = Template.builder().field(PACKET_DELTA_COUNT);
            send(out, noted.note(ofTemplate, note -> note.unsigned(40)).build(), "16");
        }
        assertThat(aggregates()).containsExactly("1 10", "2 20", "4", "8 30", "16 40");
        assertThat(lines.notes(lines.records.size() - 1)).contains("0 40");
    }

    @Test
    void aWithdrawnRateNoLongerApplies() throws IOException {
        Template standing = Template.builder()
                .standing()
                .scope(METERING_PROCESS_ID)
                .field(SAMPLING_INTERVAL)
                .build();
        try (Aggregator aggregator = sum.build(lines)) {
            send(aggregator.newWriter(), standing, "1 10");
            aggregator.withdraw(standing);
            send(aggregator.newWriter(), FLOW, "1");
        }
        assertThat(aggregates()).containsExactly("1");
    }

    @Test
    void scalingGivesOneEstimateOfTrafficButNotOfFlowsAndPassesNoRateOn() throws IOException {
        Rules rules = Rules.builder()
                .rule("sum")
                .aggregate(PACKET_DELTA_COUNT, DELTA_FLOW_COUNT)
                .build();
        try (Aggregator aggregator = Aggregator.builder(rules).scale(true).build(lines)) {
            RecordWriter out = aggregator.newWriter();
            send(out.domain(0), RATE, "1 10");
            send(out, FLOW, "1");
            send(out.domain(9), options(OBSERVATION_DOMAIN_ID, ORIGINAL_OBSERVATION_DOMAIN_ID), "9 0");
            send(out, options(INGRESS_INTERFACE, SAMPLING_PROBABILITY, INTERFACE_NAME), "1 0.4 eth1");
            send(out, FLOW, "1", "1", "1", "1");
        }
        assertThat(lines.values()).containsExactly("9 0", "1 eth1", "20 5");
    }

    @Test
    void scaledExportersStayApartWhereARuleNamesTheirInterfaces() throws IOException {
        Rules rules = Rules.builder()
                .rule("ports")
                .keep(INGRESS_INTERFACE)
                .aggregate(PACKET_DELTA_COUNT)
                .build();
        Template flow = template(INGRESS_INTERFACE, PACKET_DELTA_COUNT, SAMPLING_INTERVAL);
        try (Aggregator aggregator = Aggregator.builder(rules).scale(true).build(lines)) {
            RecordWriter out = aggregator.newWriter();
            send(out.domain(9), options(OBSERVATION_DOMAIN_ID, ORIGINAL_OBSERVATION_DOMAIN_ID), "9 0");
            send(out, flow, "3 1 10");
            send(out.domain(0), flow, "3 1 100");
        }
        assertThat(aggregates()).containsExactly("3 10", "3 100");
    }

    @Test
    void aRuleThatExportsTheRateCannotBeScaled() {
        Aggregator.Builder builder = Aggregator.builder(
                Rules.builder().rule("rates").keep(SAMPLING_INTERVAL).build());
        assertThatThrownBy(() -> builder.scale(true)).hasMessageContaining("rule 'rates' names samplingInterval");
    }

    @Test
    void nothingIsAllocatedPerSampledFlow() throws IOException {
        try (Aggregator aggregator = sum.maxAggregates(1).build(record -> true)) {
            RecordWriter out = aggregator.newWriter();
            send(out, SAMPLER, "0 0 10", "0 1 1000");
            long before = 0;
            for (int i = 0; i < 60_000; i++) {
                before = i == 10_000 ? Allocation.ofThisThread() : before;
                out.begin(OF_SAMPLER).unsigned(1).unsigned(i % 2).commit();
            }
            assertThat(Allocation.ofThisThread() - before).isLessThan(50_000);
        }
    }

    private List<String> aggregates() {
        lines.records.removeIf(record -> record.template().scopeCount() > 0);
        return lines.values();
    }

    private static Template options(InformationElement... elements) {
        Template.Builder options = Template.builder().scope(elements[0]);
        List.of(elements).subList(1, elements.length).forEach(options::field);
        return options.build();
    }
}
