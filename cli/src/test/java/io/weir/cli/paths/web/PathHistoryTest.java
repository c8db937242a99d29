package io.weir.cli.paths.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.weir.collector.internal.print.TextBuffer;
import io.weir.paths.FlowResult;
import io.weir.paths.HopResult;
import io.weir.paths.IntervalResult;
import io.weir.paths.PathFlow;
import io.weir.paths.PathSummary;
import io.weir.paths.internal.count.Tally;
import java.io.IOException;
import java.net.InetAddress;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PathHistoryTest {
    private static final long SECOND = 1_000_000;

    /** It has room for 4 hops, and for 100 of groups. */
    private final PathHistory history = new PathHistory(4 << 20);

    @Test
    void aDayOfIntervalsKeepsItsSumsInAFewSteps() throws IOException {
        for (int second = 0; second < 86_400; second++) {
            add(second, hop("b", flow(1, 1, second % 2 == 0 ? 100 : 300, second % 100 == 99 ? 1 : 0)));
        }

        JsonNode hop = json().at("/hops/0");
        assertThat(hop.get("whole")).hasToString("[86400,864,0,0,0,100,200,300]");
        assertThat(hop.get("recent")).hasToString("[60,1,0,0,0,100,200,300]");
        assertThat(hop.at("/timeline/recent/steps")).hasSize(360);
        assertThat(hop.at("/timeline/recent/steps/359")).hasToString("[86399000000,1,1,0,0,0,300,300,300,300,300]");
        assertThat(hop.at("/timeline/whole/length").asLong()).isEqualTo(256 * SECOND);
        assertThat(hop.at("/timeline/whole/steps/0"))
                .as("no quantiles for several intervals")
                .hasToString("[0,256,2,0,0,0,100,200,300]");
        assertThat(hop.at("/timeline/whole/steps")
                        .valueStream()
                        .mapToLong(step -> step.get(2).asLong())
                        .sum())
                .isEqualTo(864);
    }

    @Test
    void aMinuteWithoutLossEndsASpell() throws IOException {
        for (int second : new int[] {10, 100, 130, 160}) {
            add(second, hop("b", flow(1, 1, 5, 1)));
        }
        add(300, hop("c", flow(1, 1, 5, 0)));

        JsonNode hop = json().at("/hops/0");
        assertThat(hop.get("losingSince").asLong()).isEqualTo(100 * SECOND);
        assertThat(hop.get("lastLoss").asLong()).isEqualTo(161 * SECOND);
        assertThat(hop.get("recent")).hasToString("[0,0,0,0,0]");
    }

    @Test
    void afterTheClocksAreSetBackTheChartsBeginAnewAndTheSumsGoOn() throws IOException {
        add(5000, hop("b", flow(1, 1, 5, 7)));
        add(1000, hop("b", flow(1, 1, 5, 1)));

        JsonNode hop = json().at("/hops/0");
        assertThat(hop.at("/whole/1").asLong()).isEqualTo(8);
        assertThat(hop.at("/recent/1").asLong()).isEqualTo(1);
        assertThat(hop.at("/timeline/recent/steps")).hasSize(1);
    }

    @Test
    void amongManyFlowsTheWorstOfAllTimeAndOfTheLastMinuteStayWhole() throws IOException {
        for (int second = 0; second < 200; second++) {
            List<FlowResult> flows = new ArrayList<>();
            for (int i = 0; i < 100; i++) {
                flows.add(flow(1, 1000 + second * 100 + i, 5, second == 0 ? 1000 + i : 0));
            }
            flows.add(flow(1, 7, 5, second >= 190 ? 1 : 0));
            add(second, hop("b", flows.toArray(FlowResult[]::new)));
        }

        JsonNode flows = json().at("/hops/0/flows");
        assertThat(flows.size()).isLessThanOrEqualTo(60);
        assertThat(flows)
                .extracting(flow -> flow.at("/key/2").asText() + " lost " + flow.at("/whole/1"))
                .contains("233.252.0.1:1099 lost 1099", "233.252.0.1:7 lost 10");
    }

    @Test
    void hopsAndGroupsThatDoNotFitAreOwnedUpToAndIdleOnesGiveWay() throws IOException {
        FlowResult[] groups = new FlowResult[30];
        for (int i = 0; i < groups.length; i++) {
            groups[i] = flow(i, 1, 5, 0);
        }
        add(0, hop("b", groups), hop("c", groups), hop("d", groups));
        assertThat(history.omissions()).isEmpty();

        add(1, hop("e", groups), hop("f", groups));
        assertThat(json().get("hops")).hasSize(4);
        assertThat(json().get("groups").findValues("to")).hasSize(100);
        assertThat(history.omissions()).hasSize(2);

        add(100, hop("f", flow(99, 1, 5, 0)));
        assertThat(json().get("hops").findValuesAsText("to")).containsExactly("f");
        assertThat(json().get("groups").findValuesAsText("name")).containsExactly("233.252.0.99 from 127.0.0.1");
    }

    private void add(long second, HopResult... hops) {
        Instant start = Instant.ofEpochSecond(second);
        history.add(new IntervalResult(start, start.plusSeconds(1), List.of(hops), Map.of()));
    }

    private static HopResult hop(String to, FlowResult... flows) {
        List<FlowResult> all = List.of(flows);
        return new HopResult(
                "a", to, PathSummary.sum(all.stream().map(FlowResult::summary).toList()), all);
    }

    /** One packet that arrived, and some that did not. */
    private static FlowResult flow(int group, int port, int delayMicros, int lost) throws IOException {
        Tally tally = new Tally();
        tally.delays.add(delayMicros);
        tally.lost = lost;
        InetAddress destination = InetAddress.getByAddress(new byte[] {(byte) 233, (byte) 252, 0, (byte) group});
        return new FlowResult(new PathFlow(InetAddress.getLoopbackAddress(), destination, 17, 1, port, 0), null, tally);
    }

    private JsonNode json() throws IOException {
        TextBuffer out = new TextBuffer().put('{');
        history.putJson(out, hop -> true, group -> true);
        return new ObjectMapper().readTree(out.put('}').toString());
    }
}
