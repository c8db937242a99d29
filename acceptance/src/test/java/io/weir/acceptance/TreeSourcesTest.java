package io.weir.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.testing.Broker;
import io.weir.testing.Needs;
import io.weir.testing.Program;
import io.weir.testing.Weir;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TreeSourcesTest {
    private static final List<String> POINTS = List.of("studio", "core", "lobby", "edge", "office", "annex");
    private static final List<String> OPTIONS = List.of(
            "--json",
            "--window=2s",
            "--interval=5s",
            "--patience=5m",
            "--expect=" + String.join(",", POINTS),
            "--hop=studio:core",
            "--hop=core:lobby",
            "--hop=core:edge",
            "--hop=edge:office",
            "--hop=edge:annex");

    @TempDir
    Path folder;

    @Test
    void aMulticastTreeIsTheSameFromCapturesExportsAListenerAndKafka() throws Exception {
        List<Path> captures = POINTS.stream()
                .map(point -> Needs.root().resolve("src-test-pcaps/tree/" + point + ".pcap"))
                .toList();
        List<Path> exports = new ArrayList<>();
        Path page = folder.resolve("page.html");

        try (Broker broker = new Broker(folder);
                Program listener = Weir.start("paths", "tcp://127.0.0.1:0", OPTIONS)) {
            String topic = broker.topic("samples", 3, Map.of());
            String url = listener.awaitOutput("listening on").err().replaceFirst("(?s).*listening on (\\S+).*", "$1");
            try (Program shared = Weir.start("paths", topic, OPTIONS, "--expect=ghost", "--html", page)) {
                for (Path capture : captures) {
                    Path export = folder.resolve(exports.size() + ".ipfix");
                    exports.add(export);
                    Weir.run("replay", capture, "--with=delay,egress", "--to", export, "--to", url, "--to", topic)
                            .succeeded();
                }
                // The routers were captured on all their ports, so that only an export shows each packet once.
                List<Path> mixed = new ArrayList<>(captures);
                for (String router : List.of("core", "edge")) {
                    mixed.set(POINTS.indexOf(router), exports.get(POINTS.indexOf(router)));
                }
                List<String> expected = Weir.run("paths", mixed, OPTIONS)
                        .succeeded()
                        .out()
                        .lines()
                        .toList();

                assertThat(expected).anyMatch(line -> !line.contains("\"lost\":0,"));
                assertThat(Weir.run("paths", exports, OPTIONS).succeeded().out().lines())
                        .isEqualTo(expected);
                assertThat(listener.terminate().succeeded().out().lines()).isEqualTo(expected);
                assertThat(shared.out()).as("while it waits for the ghost").isEmpty();
                assertThat(shared.terminate().succeeded().out().lines()).isEqualTo(expected);
                assertThat(page).content().contains("{\"point\":\"core\",\"in\":[\"2\"],\"out\":[\"3\",\"4\"]}");
            }
        }
    }
}
