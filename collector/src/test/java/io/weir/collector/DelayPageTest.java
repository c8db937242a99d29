package io.weir.collector;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.weir.testing.Browser;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Opens the page in Chromium, with a script appended that uses it and writes down what it finds. */
class DelayPageTest {
    private static final String NAME = "</script><!-- <img src=x onerror=\"document.title='run'\"> {{script}} é";
    private static final String VISITOR = """
            const column = (n) => texts(`#flows td:nth-child(${n})`);
            Object.assign(found, { title: document.title, images: all("img").length, unsorted: column(1) });
            found.figures = texts("dd");
            found.warnings = texts("#warnings p");
            found.blue = all("canvas").map((canvas) => pixels(canvas, [0x15, 0x65, 0xc0]));
            found.red = all("canvas").map((canvas) => pixels(canvas, [0xc6, 0x28, 0x28]));
            found.requests = performance.getEntriesByType("resource").length;
            const median = all("#flows th").find((heading) => heading.textContent === "median");
            median.click();
            found.descending = column(10);
            median.click();
            found.ascending = column(10);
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
        return Wire.json(Browser.visit(page.toString(StandardCharsets.UTF_8), VISITOR, folder));
    }
}
