package io.weir.cli.paths.web;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.weir.api.internal.Failures;
import io.weir.cli.stats.HttpSetup;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Serves one page at {@code /} and its data at {@code /data}, until the process ends. No request changes anything. */
final class PageServer {
    private static final int CHUNK = 1 << 14;
    private static final Pattern ADDRESS_OR_LOCALHOST =
            Pattern.compile("(?i)(\\[[0-9a-f:.]+]|[0-9.]+|localhost)(:\\d+)?");

    private final HttpServer server;
    private final String host;

    /** Makes the page anew. */
    interface Content {
        String page() throws IOException;
    }

    /** Binds the port. Requests wait until {@link #serve}. */
    PageServer(InetSocketAddress address) throws IOException {
        host = address.getHostString();
        try {
            server = HttpServer.create(HttpSetup.prepare(address), 0);
        } catch (IOException e) {
            throw new IOException(
                    "cannot serve the page on " + host + ":" + address.getPort() + ": " + Failures.reason(e)
                            + "; give --web another address or port",
                    e);
        }
    }

    /** Returns the page's URL. */
    String serve(Content content, Function<Map<String, String>, String> data) {
        server.setExecutor(HttpSetup.threads("weir-web"));
        server.createContext("/", exchange -> {
            try (exchange) {
                answer(exchange, content, data);
            }
        });
        server.start();
        return "http://" + host + ":" + server.getAddress().getPort() + "/";
    }

    private void answer(HttpExchange exchange, Content content, Function<Map<String, String>, String> data)
            throws IOException {
        String path = exchange.getRequestURI().getPath();
        if (!exchange.getRequestMethod().matches("GET|HEAD")) {
            exchange.getResponseHeaders().set("Allow", "GET, HEAD");
            send(exchange, 405, "text/plain", "This page is read-only.\n");
        } else if (isForAnotherSite(exchange.getRequestHeaders().getFirst("Host"))) {
            send(exchange, 403, "text/plain", "On loopback, Weir answers only to localhost or an IP address.\n");
        } else if ("/".equals(path)) {
            send(exchange, 200, "text/html", content.page());
        } else if ("/data".equals(path)) {
            send(exchange, 200, "application/json", data.apply(query(exchange)));
        } else {
            send(exchange, 404, "text/plain", "The page is at /.\n");
        }
    }

    /** Any web site could otherwise read the page through a visitor's browser, by pointing its own name at loopback. */
    private boolean isForAnotherSite(@Nullable String asked) {
        return asked != null
                && server.getAddress().getAddress().isLoopbackAddress()
                && !ADDRESS_OR_LOCALHOST.matcher(asked).matches()
                && !asked.replaceFirst(":\\d+$", "").equalsIgnoreCase(host);
    }

    /** The server has refused a URL with a bad escape already. */
    private static Map<String, String> query(HttpExchange exchange) {
        Map<String, String> values = new HashMap<>();
        for (String pair :
                Objects.toString(exchange.getRequestURI().getRawQuery(), "").split("&", -1)) {
            String[] parts = pair.split("=", 2);
            if (parts.length == 2) {
                values.put(parts[0], URLDecoder.decode(parts[1], StandardCharsets.UTF_8));
            }
        }
        return values;
    }

    private static void send(HttpExchange exchange, int status, String type, String text) throws IOException {
        exchange.getResponseHeaders().set("Content-Type", type + "; charset=utf-8");
        exchange.getResponseHeaders().set("Cache-Control", "no-store");
        exchange.getResponseHeaders().set("X-Content-Type-Options", "nosniff");
        if (exchange.getRequestMethod().equals("HEAD")) {
            exchange.sendResponseHeaders(status, -1);
            return;
        }
        byte[] body = text.getBytes(StandardCharsets.UTF_8);
        exchange.sendResponseHeaders(status, body.length);
        // The server keeps a buffer of twice the longest write for each connection.
        for (int at = 0; at < body.length; at += CHUNK) {
            exchange.getResponseBody().write(body, at, Math.min(CHUNK, body.length - at));
        }
    }
}
