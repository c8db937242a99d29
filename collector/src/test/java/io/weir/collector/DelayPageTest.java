package io.weir.collector;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.weir.testing.Needs;
import io.weir.testing.Program;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Opens the page in Chromium, with a script appended that uses it and writes down what it finds. */
class DelayPageTest {
    private static final String NAME = "</script><!-- <img src=x onerror=\"document.title='run'\"> {{script}} é";
    private static final String VISITOR = """
            <script>
            addEventListener("load", () => setTimeout(() => {
              const all = (selector) => [...document.querySelectorAll(selector)];
              const column = (n) => all(`#flows td:nth-child(${n})`).map((cell) => cell.textContent);
              const pixels = (canvas, rgb) => {
                const d = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data;
                return d.filter((_, i) => i % 4 === 0 && d[i + 3] > 0 && rgb.every((v, c) => Math.abs(d[i + c] - v) < 8)).length;
              };
              const found = { title: document.title, images: all("img").length, unsorted: column(1) };
              found.figures = all("dd").map((figure) => figure.textContent);
              found.warnings = all("#warnings p").map((warning) => warning.textContent);
              found.blue = all("canvas").map((canvas) => pixels(canvas, [0x15, 0x65, 0xc0]));
              found.red = all("canvas").map((canvas) => pixels(canvas, [0xc6, 0x28, 0x28]));
              found.requests = performance.getEntriesByType("resource").length;
              const median = all("#flows th").find((heading) => heading.textContent === "median");
              median.click();
              found.descending = column(10);
              median.click();
              found.ascending = column(10);
              document.body.textContent = "FOUND" + encodeURIComponent(JSON.stringify(found)) + "FOUND";
            }, 100));
            </script>
            """;

    @TempDir
    Path folder;

    @Test
    void aMillionSamplesMakeASmallPageThatDrawsSortsAndKeepsTextAsText() throws IOException {
        ByteArrayOutputStream page = new ByteArrayOutputStream();
        try (DelayMatcher matcher = DelayMatcher.builder().build()) {
            Observer first = new Observer(matcher.first());
            Observer second = new Observer(matcher.second());
            int[] delays = {9000, 10_000, 800};
            for (int i = 0; i < 510_000; i++) {
                first.see(1 + i % 3, 9, i * 100L, i);
                if (i != 250_001) {
                    second.see(1 + i % 3, 9, i * 100L + delays[i % 3], i);
                }
            }
            matcher.match().writeHtml(page, NAME, "second.pcap");
        }

        JsonNode found = visit(page);

        assertThat(page.size()).isLessThan(1 << 20);
        assertThat(found.get("title").asText()).isEqualTo("One-way delay: " + NAME + " and second.pcap");
        assertThat(found.get("images").asInt() + found.get("requests").asInt()).isZero();
        assertThat(found.get("figures"))
                .extracting(JsonNode::asText)
                .startsWith("0.800 ms", "9.000 ms", "10.000 ms")
                .contains("509,999");
        assertThat(found.get("blue")).hasSize(2).allMatch(pixels -> pixels.asInt() > 200);
        assertThat(found.get("red").get(0).asInt())
                .as("the mark of the one loss")
                .isBetween(14, 60);
        assertThat(found.get("unsorted").get(0).asText()).isEqualTo("192.0.2.3:3");
        assertThat(found.get("descending"))
                .extracting(JsonNode::asText)
                .containsExactly("10.000 ms", "9.000 ms", "0.800 ms");
        assertThat(found.get("ascending"))
                .extracting(JsonNode::asText)
                .containsExactly("0.800 ms", "9.000 ms", "10.000 ms");
    }

    @Test
    void aPageWithoutMatchesSaysWhyAndDrawsNothing() throws IOException {
        ByteArrayOutputStream page = new ByteArrayOutputStream();
        try (DelayMatcher matcher = DelayMatcher.builder().build()) {
            matcher.match().writeHtml(page, "a", "b");
        }

        JsonNode found = visit(page);

        assertThat(found.get("warnings").get(0).asText()).startsWith("Nothing matched");
        assertThat(found.get("blue")).isEmpty();
    }

    private JsonNode visit(ByteArrayOutputStream page) throws IOException {
        Path file = Files.writeString(folder.resolve("page.html"), page.toString(StandardCharsets.UTF_8) + VISITOR);
        String dom = Program.run(
                        Needs.tool("chromium"),
                        "--headless",
                        "--no-sandbox",
                        "--disable-gpu",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--host-resolver-rules=MAP * ~NOTFOUND",
                        "--user-data-dir=" + folder.resolve("profile"),
                        "--window-size=1280,900",
                        "--virtual-time-budget=5000",
                        "--dump-dom",
                        file.toUri())
                .succeeded()
                .out();
        assertThat(dom).contains("<body>FOUND");
        return Wire.json(URLDecoder.decode(dom.split("FOUND", -1)[1], StandardCharsets.UTF_8));
    }
}
