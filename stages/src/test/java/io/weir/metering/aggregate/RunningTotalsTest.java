package io.weir.metering.aggregate;

import static io.weir.api.Iana.FLOW_END_MILLISECONDS;
import static io.weir.api.Iana.FLOW_END_REASON;
import static io.weir.api.Iana.FLOW_START_MILLISECONDS;
import static io.weir.api.Iana.PACKET_TOTAL_COUNT;
import static io.weir.api.Iana.SOURCE_IPV4_ADDRESS;
import static io.weir.api.Iana.SOURCE_TRANSPORT_PORT;
import static io.weir.metering.aggregate.Feed.send;
import static io.weir.metering.aggregate.Feed.template;
import static org.assertj.core.api.Assertions.assertThat;

import io.weir.api.Template;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RunningTotalsTest {
    private static final Template REPORT = template(
            SOURCE_TRANSPORT_PORT,
            FLOW_START_MILLISECONDS,
            FLOW_END_MILLISECONDS,
            PACKET_TOTAL_COUNT.withLength(4),
            FLOW_END_REASON);
    private static final Rules.Builder SUM = Rules.builder().rule("sum").aggregate(PACKET_TOTAL_COUNT);

    /** Each report is port, start, end, total and end reason, where 2 is the active timeout. */
    @ParameterizedTest
    @CsvSource({
        "one flow runs on, 1 0 10 10 2;1 0 20 20 2;1 0 30 30 1, 30",
        "YAF starts anew, 1 0 10 10 2;1 10 20 20 130;1 21 30 30 1, 60",
        "two flows take turns, 1 0 10 10 0;2 0 10 1 0;1 0 20 20 0;2 0 20 2 0, 22",
        "a report is repeated, 1 0 10 10 2;1 0 10 10 2, 10",
        "a report is overtaken, 1 0 20 20 2;1 0 10 10 2;1 0 30 30 2, 30",
        "a flow ends and another starts in the same millisecond, 1 5 5 1 3;1 5 5 1 3, 2",
        "the start wavers, 1 5900 9000 10 2;1 6400 19000 20 2;1 5700 29000 30 2, 30",
        "the counter wraps, 1 0 10 4294967290 2;1 0 20 4 2, 4294967300",
        "the counter is reset, 1 0 10 50 2;1 0 20 4 2;1 0 30 6 2, 56"
    })
    void eachPacketCountsOnce(String story, String reports, String packets) {
        assertThat(Feed.aggregate(SUM, out -> send(out, REPORT, reports.split(";", -1)))
                        .values())
                .as(story)
                .containsExactly(packets);
    }

    @Test
    void withoutAStartATotalIncludesThePreviousOneUnlessItHasFallen() {
        Template report = template(SOURCE_IPV4_ADDRESS, PACKET_TOTAL_COUNT);
        assertThat(Feed.aggregate(SUM, out -> send(out, report, "192.0.2.1 10", "192.0.2.1 30", "192.0.2.1 5"))
                        .values())
                .containsExactly("35");
    }

    @Test
    void eachIntervalGetsTheIncreaseAndASecondAggregatorAddsThoseUp() throws IOException {
        Rules rules = Rules.builder()
                .rule("ports")
                .keep(SOURCE_TRANSPORT_PORT)
                .aggregate(PACKET_TOTAL_COUNT, FLOW_START_MILLISECONDS)
                .build();
        Lines first = new Lines();
        try (Aggregator aggregator = Aggregator.builder(rules).build(first)) {
            aggregator.advanceTo(0);
            send(aggregator.newWriter(), REPORT, "1 0 10 10 2");
            aggregator.advanceTo(60_000);
            send(aggregator.newWriter(), REPORT, "1 0 60000 30 2");
        }
        Lines second = new Lines();
        try (Aggregator aggregator = Aggregator.builder(rules).build(second)) {
            first.records.forEach(aggregator::export);
        }
        assertThat(first.values()).containsExactly("1 10 0", "1 20 0");
        assertThat(second.values()).containsExactly("1 30 0");
    }

    @Test
    void flowsThatFindNoRoomAreCounted() throws IOException {
        Aggregator.Builder builder = Aggregator.builder(SUM.build());
        builder.heapOctets = 100_000;
        try (Aggregator aggregator = builder.build(record -> true)) {
            for (int port = 0; port < 1000; port++) {
                send(aggregator.newWriter(), REPORT, port + " 0 10 1 2");
            }
            assertThat(aggregator.forgottenFlows()).isBetween(700L, 999L);
        }
    }
}
