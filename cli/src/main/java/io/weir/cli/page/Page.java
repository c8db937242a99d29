package io.weir.cli.page;

import io.weir.api.internal.Failures;
import io.weir.cli.console.Stderr;
import io.weir.cli.stats.StatsFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Puts together a page that needs nothing from the network. All that comes from the input is in one block of JSON. */
public final class Page {
    private static final String UPLOT = "uplot/1.6.30/";
    private static final String D3 = "d3/7.9.0/";

    private Page() {}

    /** Fills NAME.html, which lies beside the owner, with NAME.css, NAME.js, the chart library and the data. */
    public static String withChart(Class<?> owner, String name, String json) throws IOException {
        return fill(owner, name, json, "");
    }

    /** The same, with the library that lays out graphs, and with scripts that NAME.js builds on. */
    public static String withGraph(Class<?> owner, String name, String json, String... scripts) throws IOException {
        StringBuilder more = new StringBuilder(script(D3, "dist/d3.min.js"));
        for (String script : scripts) {
            more.append(beside(owner, script));
        }
        return fill(owner, name, json, more.toString());
    }

    /** Finds out before the work what {@link #write} would find after it. */
    public static void checkWritable(Path file) throws IOException {
        if (!StatsFile.isWritable(file)) {
            throw new IOException("cannot write the page to " + file + "; name a file in a writable folder");
        }
    }

    /** Writes a page to a file, or to standard output if that is named {@code -}. */
    public static void write(String page, Path file, OutputStream standardOutput) throws IOException {
        byte[] octets = page.getBytes(StandardCharsets.UTF_8);
        if (file.toString().equals("-")) {
            standardOutput.write(octets);
            return;
        }
        try {
            Files.write(file, octets);
        } catch (IOException e) {
            throw new IOException("cannot write " + file + ": " + Failures.reason(e), e);
        }
        Stderr.note("wrote " + file);
    }

    private static String fill(Class<?> owner, String name, String json, String moreScript) throws IOException {
        String style =
                library(UPLOT + "dist/uPlot.min.css") + beside(Page.class, "page.css") + beside(owner, name + ".css");
        String script = script(UPLOT, "dist/uPlot.iife.min.js")
                + beside(Page.class, "page.js")
                + moreScript
                + beside(owner, name + ".js");
        return beside(owner, name + ".html")
                .replace("{{style}}", style)
                .replace("{{script}}", script)
                // Last, so that nothing in it is taken for a placeholder. Without a '<' it cannot end its element.
                .replace("{{data}}", json.replace("<", "\\u003c"));
    }

    private static String script(String library, String file) throws IOException {
        return "/*\n" + library(library + "LICENSE") + "*/\n" + library(library + file);
    }

    private static String beside(Class<?> owner, String file) throws IOException {
        return read(owner.getResourceAsStream(file), file);
    }

    private static String library(String file) throws IOException {
        return read(Page.class.getClassLoader().getResourceAsStream("META-INF/resources/webjars/" + file), file);
    }

    private static String read(@Nullable InputStream resource, String file) throws IOException {
        if (resource == null) {
            throw new IOException(file + " is not among Weir's files; install Weir again");
        }
        try (resource) {
            return new String(resource.readAllBytes(), StandardCharsets.UTF_8);
        }
    }
}
