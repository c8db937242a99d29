package io.weir.cli.paths.web;

import io.weir.api.Exporter;
import io.weir.cli.call.Call;
import io.weir.cli.call.Option;
import io.weir.cli.console.Stderr;
import io.weir.cli.page.Page;
import io.weir.cli.stats.MetricsServer;
import io.weir.cluster.internal.ClusterView;
import io.weir.collector.internal.print.TextBuffer;
import io.weir.paths.IntervalResult;
import io.weir.paths.PathMatcher;
import io.weir.paths.PointState;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** {@code --web} and {@code --html}. Without either, its methods do nothing. */
public final class PathView implements ClusterView {
    private static final Option WEB = Option.of(
            "--web",
            "[HOST:]PORT",
            "Serve a live page of the hops, on loopback unless a host is given. With files, serve until stopped.");
    private static final Option HTML =
            Option.of("--html", "FILE", "At the end, write that page to a file; - is standard output.");
    public static final List<Option> OPTIONS = List.of(WEB, HTML);

    private static final int MOST_WARNINGS = 20;

    private final Call call;
    private final boolean live;
    private final @Nullable InetSocketAddress address;
    private final @Nullable Path file;
    private final PathHistory history = new PathHistory(Runtime.getRuntime().maxMemory());

    /** Each with the time at which it was last given, the oldest first. */
    private final Map<String, Instant> warnings = new LinkedHashMap<>();

    private volatile Supplier<Map<String, PointState>> points = Map::of;
    private @Nullable PageServer server;

    /** @param live whether results go on coming, or else are those of files */
    public PathView(Call call, boolean live) {
        this.call = call;
        this.live = live;
        address = call.has(WEB) ? call.parseAll(WEB, MetricsServer::address).get(0) : null;
        file = call.output(HTML);
    }

    public boolean isOn() {
        return address != null || file != null;
    }

    public boolean takesStandardOutput() {
        return file != null && file.toString().equals("-");
    }

    /** Asks a matcher for what the page shows. */
    public void prepare(PathMatcher.Builder settings) {
        if (isOn()) {
            settings.flows(true).onWarning(text -> {
                Stderr.warning(text);
                warn(text);
            });
        }
    }

    /** Gives what records should go to on their way to this input of a matcher. */
    @Override
    public Exporter tap(Exporter input) {
        return isOn() ? history.ports.tap(input) : input;
    }

    @Override
    public List<byte[]> findings() {
        return history.ports.takeFresh();
    }

    @Override
    public void learn(byte[] findings) {
        history.ports.learn(findings);
    }

    /** Takes the port, and serves from now on if the results are live. */
    public void open(Supplier<Map<String, PointState>> states) throws IOException {
        points = states;
        if (file != null) {
            Page.checkWritable(file);
        }
        if (address != null) {
            server = new PageServer(address);
            if (live) {
                serve(server);
            }
        }
    }

    @Override
    public void accept(IntervalResult interval) {
        if (isOn()) {
            history.add(interval);
        }
    }

    /** Has the page show a warning. */
    @Override
    public void warn(String text) {
        synchronized (warnings) {
            warnings.remove(text);
            warnings.put(text, Instant.now());
            if (warnings.size() > MOST_WARNINGS) {
                warnings.remove(warnings.keySet().iterator().next());
            }
        }
    }

    /** Comes after the last interval. Writes the file, and then serves the results of files until the command stops. */
    public void finish() throws IOException {
        if (file != null) {
            Page.write(page(json(false, hop -> true, group -> true)), file, call.out());
        }
        if (server != null && !live) {
            call.out().flush();
            serve(server);
            CompletableFuture<Boolean> stop = new CompletableFuture<>();
            call.onStop(() -> stop.complete(true));
            stop.join();
        }
    }

    private void serve(PageServer bound) {
        String url = bound.serve(() -> page(json(true, hop -> false, group -> false)), query -> {
            HopEnds hop = new HopEnds(query.getOrDefault("from", ""), query.getOrDefault("to", ""));
            return json(true, hop::equals, query.getOrDefault("group", "")::equals);
        });
        Stderr.note("page at " + url);
    }

    private static String page(String json) throws IOException {
        return Page.withGraph(PathView.class, "paths", json, "figures.js", "graph.js", "charts.js");
    }

    private String json(boolean served, Predicate<HopEnds> hops, Predicate<String> groups) {
        TextBuffer out = new TextBuffer().put("{\"served\":" + served + ",\"live\":" + (live && served));
        // No lock is held here: the matcher holds its own while it gives results and warnings.
        JsonArrays.put(out.put(",\"points\":"), points.get().entrySet(), point -> {
            out.put("{\"name\":").quoted(point.getKey());
            out.put(",\"state\":")
                    .quoted(point.getValue().name().toLowerCase(Locale.ROOT))
                    .put('}');
        });
        JsonArrays.put(out.put(",\"omissions\":"), history.omissions(), out::quoted);
        synchronized (warnings) {
            JsonArrays.put(out.put(",\"warnings\":"), warnings.entrySet(), warning -> {
                out.put("{\"text\":").quoted(warning.getKey()).put(",\"at\":");
                out.put(live ? Long.toString(warning.getValue().toEpochMilli() * 1000) : "null")
                        .put('}');
            });
        }
        history.putJson(out.put(','), hops, groups);
        return out.put('}').toString();
    }
}
