package io.weir.testing;

import java.io.IOException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Headless Chromium, which can reach nothing but loopback. */
public final class Browser {
    private static final String VISITOR = """
            <script>
            addEventListener("load", () => setTimeout(async () => {
              const all = (selector) => [...document.querySelectorAll(selector)];
              const texts = (selector) => all(selector).map((element) => element.textContent);
              const pixels = (canvas, rgb) => {
                const d = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data;
                return d.filter((_, i) => i %% 4 === 0 && d[i + 3] > 0 && rgb.every((v, c) => Math.abs(d[i + c] - v) < 8)).length;
              };
              const found = {};
              try {
                %s
              } catch (error) {
                found.error = String(error);
              }
              document.body.textContent = "FOUND" + encodeURIComponent(JSON.stringify(found)) + "FOUND";
            }, 100));
            </script>
            """;

    private Browser() {}

    /**
     * Opens a page and runs a script in it, which may use {@code all(selector)}, {@code texts(selector)} and
     * {@code pixels(canvas, rgb)}. Returns as JSON what the script has put into the object {@code found}.
     */
    public static String visit(String page, String script, Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("visited.html"), page + VISITOR.formatted(script));
        String dom = open(file.toUri().toString(), folder);
        String[] parts = dom.split("<body[^>]*>FOUND", -1);
        if (parts.length < 2) {
            throw new AssertionError("the script did not finish in this page: " + dom);
        }
        return URLDecoder.decode(parts[1].split("FOUND<", -1)[0], StandardCharsets.UTF_8);
    }

    /** The document at this URL, once its scripts have had five seconds of their own time. */
    public static String open(String url, Path folder) {
        return Program.run(command(folder), "--virtual-time-budget=5000", "--dump-dom", url)
                .succeeded()
                .out();
    }

    /** The command line, with a profile in this folder. */
    public static List<String> command(Path folder) {
        boolean root = System.getProperty("user.name").equals("root");
        return Program.words(
                Needs.tool("chromium"),
                "--headless",
                root ? List.of("--no-sandbox") : List.of(),
                "--disable-gpu",
                "--disable-background-networking",
                "--disable-component-update",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                "--user-data-dir=" + folder.resolve("profile"),
                "--window-size=1280,900");
    }
}
