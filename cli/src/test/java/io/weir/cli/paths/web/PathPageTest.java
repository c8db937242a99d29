package io.weir.cli.paths.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.weir.testing.Browser;
import io.weir.testing.Program;
import io.weir.testing.StreamCapture;
import io.weir.testing.Weir;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The page of generated captures, in Chromium. */
class PathPageTest {
    private static final String MARKUP = "</script><img src=x onerror=alert(1)>{{data}}&\u00e9";
    private static final int PACKETS = 400;

    @TempDir
    Path folder;

    @Test
    void threePointsShowTheHopThatLosesAndAClickShowsItsHistory() throws IOException {
        Path export = folder.resolve("c.ipfix");
        Path last = capture("c", 21_000, i -> i >= 200 && i < 300 && i % 10 == 1);
        Path config = Files.writeString(folder.resolve("point.toml"), "point = '" + MARKUP + "'\n");
        Weir.run("replay", last, "--with", "delay", "--config", config, "--to", export)
                .succeeded();
        List<Path> inputs = List.of(capture("a", 0, i -> false), capture("b", 20_000, i -> false), export);
        String page = Weir.run("paths", inputs, "--hop", "a:b", "--interval", "1s", "--html", "-")
                .succeeded()
                .out();

        JsonNode found = visit(page, """
                found.points = all(".point title").map((title) => title.textContent).sort();
                found.slow = texts(".hop.slow text");
                found.lossy = texts(".hop.lossy text");
                found.findings = texts("#findings li");
                found.hiddenAtFirst = document.getElementById("hop").hidden;
                all(".hop.lossy")[0].dispatchEvent(new MouseEvent("click"));
                await new Promise((resolve) => setTimeout(resolve, 200));
                found.figures = texts("#hop dd");
                found.flows = all("#flows tbody tr").map((row) => [...row.cells].slice(1, 5).map((cell) => cell.textContent).join(" "));
                found.blue = pixels(all("#delay canvas")[0], [0x15, 0x65, 0xc0]);
                found.red = pixels(all("#loss canvas")[0], [0xc6, 0x28, 0x28]);
                found.foreign = all("img").length + performance.getEntriesByType("resource").length;
                """);

        assertThat(page).startsWith("<!DOCTYPE html>");
        assertThat(texts(found, "points")).containsExactly(MARKUP, "a", "b");
        assertThat(texts(found, "slow")).containsExactly("20 ms");
        assertThat(texts(found, "lossy")).containsExactly("10 lost \u00b7 21 ms");
        assertThat(texts(found, "findings"))
                .singleElement()
                .asString()
                .startsWith("a \u2192 " + MARKUP + " lost 10 packets (2.5%); its latest loss was from ")
                .containsPattern("2 to \\d\\d:\\d\\d:\\d3\\.$");
        assertThat(found.get("hiddenAtFirst").asBoolean()).isTrue();
        assertThat(texts(found, "figures"))
                .containsExactly("390", "10", "2.5%", "0", "0", "0", "21.000 ms", "21.000 ms", "21.000 ms");
        assertThat(texts(found, "flows")).containsExactly("233.252.0.1:5005 UDP 190 10", "233.252.0.1:5004 UDP 200 0");
        assertThat(found.get("blue").asInt()).isGreaterThan(200);
        assertThat(found.get("red").asInt()).isGreaterThan(200);
        assertThat(found.get("foreign").asInt()).isZero();
    }

    @Test
    void fiftyPointsFitThePageAndNothingCoversAnythingElse() throws IOException {
        List<Object> words = new ArrayList<>(List.of("paths", capture("p0", 0, i -> false)));
        for (int point = 1; point < 50; point++) {
            boolean losing = point == 37;
            words.add(capture("p" + point, point * 400, i -> losing && i == 100));
            words.addAll(List.of("--hop", "p" + (point - 1) / 4 + ":p" + point));
        }
        Path page = folder.resolve("page.html");
        Weir.run(words, "--html", page).succeeded();

        JsonNode found = visit(Files.readString(page), """
                const boxes = all(".point rect, .hop text").map((element) => element.getBoundingClientRect());
                const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
                found.boxes = boxes.length;
                found.overlaps = boxes.filter((a, i) => boxes.slice(0, i).some((b) => overlap(a, b))).length;
                found.beyond = boxes.filter((box) => box.left < 0 || box.right > innerWidth).length;
                found.leaky = texts(".hop.leaky title").map((title) => title.split("\\n")[0]);
                found.first = texts("#hops tbody tr:first-child td").slice(0, 4);
                """);

        assertThat(found.get("boxes").asInt()).isEqualTo(50 + 49);
        assertThat(found.get("overlaps").asInt() + found.get("beyond").asInt()).isZero();
        assertThat(texts(found, "leaky")).containsExactly("p9 \u2192 p37");
        assertThat(texts(found, "first")).containsExactly("p9", "p37", "399", "1");
    }

    @Test
    void theServerOnlyReadsOnLoopbackAndServesFilesUntilItIsStopped() throws IOException {
        Path cut = capture("b", 50, i -> i == 7);
        Files.write(cut, Arrays.copyOf(Files.readAllBytes(cut), (int) Files.size(cut) - 3));
        try (Program paths = Weir.start("paths", capture("a", 0, i -> false), cut, "--web", "0")) {
            String url = paths.awaitOutput("page at ").err().replaceFirst("(?s).*page at (\\S+).*", "$1");
            int port = URI.create(url).getPort();

            assertThat(url).startsWith("http://127.0.0.1:");
            assertThat(paths.out()).contains("MATCHED");
            assertThat(ask(port, "GET /", "localhost:1")).contains(" 200 ", "<h1>Paths</h1>");
            assertThat(ask(port, "GET /data", "[::1]"))
                    .contains("not read in full")
                    .doesNotContain("timeline");
            assertThat(ask(port, "GET /data?from=a&to=b", "127.0.0.1")).contains("timeline");
            assertThat(ask(port, "HEAD /", "localhost")).contains(" 200 ").endsWith("\r\n\r\n");
            assertThat(ask(port, "POST /data", "localhost")).contains(" 405 ");
            assertThat(ask(port, "GET /paths.js", "localhost")).contains(" 404 ");
            assertThat(ask(port, "GET /data?from=%zz", "localhost")).contains(" 400 ");
            assertThat(ask(port, "GET /data", "localhost.example.org"))
                    .contains(" 403 ")
                    .doesNotContain("hops");
            assertThat(paths.terminate().status()).as("for the cut capture").isEqualTo(1);
        }
    }

    @Test
    void aLivePageSaysWhatItWaitsForAndThatItsServerIsGone() throws IOException {
        String answer;
        try (Program paths = Weir.start("paths", "udp://127.0.0.1:0", "--expect", "core", "--web", "0")) {
            String port = paths.awaitOutput("listening on").err().replaceFirst("(?s).*page at \\S+:(\\d+).*", "$1");
            answer = ask(Integer.parseInt(port), "GET /", "localhost");
            paths.terminate().succeeded();
        }

        JsonNode found = visit(answer.substring(answer.indexOf("<!DOCTYPE")), """
                await new Promise((resolve) => setTimeout(resolve, 1500));
                found.warnings = texts(".stale #warnings p");
                found.silent = texts(".point.silent .name");
                """);

        assertThat(texts(found, "warnings"))
                .satisfiesExactly(
                        gone -> assertThat(gone).startsWith("The command has not answered since "),
                        empty -> assertThat(empty).startsWith("Waiting for packets"));
        assertThat(texts(found, "silent")).containsExactly("core");
    }

    @Test
    void aPortInUseFailsBeforeAnythingIsCreated() throws IOException {
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            Program.Result result = Weir.run(
                    "paths", "udp://127.0.0.1:0", "--web", taken.getLocalPort(), "--to", folder.resolve("hops.ipfix"));

            assertThat(result.status()).isEqualTo(1);
            assertThat(result.err()).contains("give --web another address or port");
            assertThat(folder).isEmptyDirectory();
        }
    }

    /** A hundred packets a second to one group, in turn to two ports. */
    private Path capture(String point, int delayMicros, IntPredicate lost) throws IOException {
        Path file = folder.resolve(point + ".pcap");
        try (StreamCapture capture = new StreamCapture(file)) {
            for (int i = 0; i < PACKETS; i++) {
                if (!lost.test(i)) {
                    byte[] payload = ByteBuffer.allocate(16).putInt(i).array();
                    capture.add(i * 10_000L + delayMicros, 5004 + i % 2, payload);
                }
            }
        }
        return file;
    }

    private JsonNode visit(String page, String script) throws IOException {
        JsonNode found = new ObjectMapper().readTree(Browser.visit(page, script, folder));
        assertThat(found.get("error")).isNull();
        return found;
    }

    private static List<String> texts(JsonNode found, String name) {
        return found.get(name).valueStream().map(JsonNode::asText).toList();
    }

    private static String ask(int port, String request, String host) throws IOException {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            String text = request + " HTTP/1.0\r\nHost: " + host + "\r\n\r\n";
            socket.getOutputStream().write(text.getBytes(StandardCharsets.US_ASCII));
            return new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        }
    }
}
