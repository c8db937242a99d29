package io.weir.cli.stats;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** The bounds of the command's HTTP servers. */
public final class HttpSetup {
    private static final int THREADS = 4;

    private HttpSetup() {}

    /** Resolves the address. It must come before a server is made, as the JDK reads its bounds only once. */
    public static InetSocketAddress prepare(InetSocketAddress address) throws IOException {
        // A client that stalls must not keep one of the few threads for ever.
        System.setProperty("sun.net.httpserver.maxReqTime", "10");
        System.setProperty("sun.net.httpserver.maxRspTime", "10");
        System.setProperty("jdk.httpserver.maxConnections", "256");
        InetSocketAddress resolved = new InetSocketAddress(address.getHostString(), address.getPort());
        if (resolved.isUnresolved()) {
            throw new IOException("unknown host");
        }
        return resolved;
    }

    public static ExecutorService threads(String name) {
        return Executors.newFixedThreadPool(THREADS, task -> {
            Thread thread = new Thread(task, name);
            thread.setDaemon(true);
            return thread;
        });
    }
}
