package io.weir.cli.networks;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.testing.Needs;
import io.weir.testing.Program;
import io.weir.testing.Weir;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Small captures on which release 1.0.0 was wrong, through the whole command. */
class ReportedCasesTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            vlan-one-way.pcap         | --biflow --ignore vlan | packetDeltaCount reversePacketDeltaCount     | 3 3
            server-first.pcap         | --biflow       | sourceTransportPort biflowDirection                  | 40000 1; 40000 0
            port-reuse.pcap           | --biflow       | packetDeltaCount reversePacketDeltaCount             | 2 1; 2 1
            pw-no-control-word.pcap   | --threads 1    | sourceIPv4Address packetDeltaCount octetDeltaCount   | 192.0.2.10 5 500
            fabricpath.pcap           | --threads 1    | packetDeltaCount octetDeltaCount                     | 3 120; 3 120
            tzsp.pcap                 | --with tunnels | packetDeltaCount octetDeltaCount                     | 3 120; 3 120
            l2tp.pcap                 | --with tunnels | packetDeltaCount octetDeltaCount                     | 3 120; 3 120
            ring                      | --threads 1    | packetDeltaCount                                     | 60
            two-feeds.pcapng          | --with egress  | ingressInterface basicList/semantic basicList/values | 1 allOf [3,4]; 2 undefined []
            fragmenting-router.pcapng | --with egress  | ingressInterface basicList/semantic basicList/values | 1 allOf [2,3]
            """)
    void eachGivesItsRecords(String name, String options, String fields, String expected) {
        Program.Result result =
                Weir.run("replay", Needs.shared("cases").resolve(name), "--json", options.split(" ", -1));

        assertThat(Probed.fields(Probed.flows(result), fields.split(" ", -1)))
                .containsExactlyInAnyOrder(expected.split("; ", -1));
        assertThat(result.err()).doesNotContain("warning");
    }

    @Test
    void aTagOnOneDirectionBringsAWarningWithTheRemedy() {
        assertThat(Weir.run("replay", Needs.shared("cases/vlan-one-way.pcap"), "--biflow")
                        .succeeded()
                        .err())
                .contains("--ignore vlan pairs them");
    }

    @Test
    void aFolderIsReadWhateverTheLocaleMakesOfItsNames(@TempDir Path folder) {
        String script = """
                cp "$1" "$2/$(printf 'z\\303\\274rich.pcap')"
                export LC_ALL=C
                weir replay "$2" --json
                """;
        Program.Result result = Weir.shell(script, Needs.shared("cases/fabricpath.pcap"), folder);

        assertThat(Probed.fields(Probed.flows(result), "packetDeltaCount")).containsExactly("3", "3");
    }

    @Test
    void oneWildTimeEndsNoFlow() {
        assertThat(Probed.flows(Weir.run("replay", Needs.shared("cases/wild-time.pcap"), "--json")))
                .hasSize(4);
    }
}
