package io.weir.cli.page;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** Puts together a page that needs nothing from the network. All that comes from the input is in one block of JSON. */
public final class Page {
    private static final String UPLOT = "META-INF/resources/webjars/uplot/1.6.30/";

    private Page() {}

    /** Fills NAME.html, which lies beside the owner, with NAME.css, NAME.js, the chart library and the data. */
    public static String withChart(Class<?> owner, String name, String json) throws IOException {
        String script =
                "/*\n" + library("LICENSE") + "*/\n" + library("dist/uPlot.iife.min.js") + beside(owner, name + ".js");
        return beside(owner, name + ".html")
                .replace("{{style}}", library("dist/uPlot.min.css") + beside(owner, name + ".css"))
                .replace("{{script}}", script)
                // Last, so that nothing in it is taken for a placeholder. Without a '<' it cannot end its element.
                .replace("{{data}}", json.replace("<", "\\u003c"));
    }

    private static String beside(Class<?> owner, String file) throws IOException {
        return read(owner.getResourceAsStream(file), file);
    }

    private static String library(String file) throws IOException {
        return read(Page.class.getClassLoader().getResourceAsStream(UPLOT + file), UPLOT + file);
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
