package io.weir.collector.internal.listen;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.StringTokenizer;
import java.util.concurrent.TimeUnit;

/** The datagrams that Linux dropped as a UDP socket was full. Java has no call for that, so it is read from /proc. */
final class SocketDrops {
    private static final List<Path> TABLES = List.of(Path.of("/proc/net/udp6"), Path.of("/proc/net/udp"));
    private static final long PAUSE_NANOS = TimeUnit.SECONDS.toNanos(5);
    private static final int LOCAL_ADDRESS = 1;
    private static final int INODE = 9;
    private static final int DROPS = 12;

    private final int port;

    /** The socket's name in the tables, or 0 if it is not there. */
    private final long inode;

    private long count;
    private long watchedAt = System.nanoTime();
    private boolean warned;
    private boolean finished;

    private record Entry(long inode, long drops) {}

    /** Finds the socket that this process has just bound to a port. Others may have that port on other addresses. */
    SocketDrops(int port) {
        this.port = port;
        List<Entry> entries = entries();
        Set<String> own = entries.size() > 1 ? openFiles() : Set.of();
        long newest = 0;
        for (Entry entry : entries) {
            if (entries.size() == 1 || own.contains("socket:[" + entry.inode + "]")) {
                newest = Math.max(newest, entry.inode);
            }
        }
        inode = newest;
    }

    synchronized OptionalLong count() {
        if (inode == 0) {
            return OptionalLong.empty();
        }
        for (Entry entry : finished ? List.<Entry>of() : entries()) {
            count = entry.inode == inode ? entry.drops : count;
        }
        return OptionalLong.of(count);
    }

    /** Looks every few seconds, and warns of the first drop. */
    synchronized void watch(long nanoTime) {
        if (!warned && nanoTime - watchedAt >= PAUSE_NANOS) {
            watchedAt = nanoTime;
            warnOnce();
        }
    }

    /** Keeps the count, which goes with the socket. */
    synchronized void finish() {
        warnOnce();
        finished = true;
    }

    private void warnOnce() {
        if (count().orElse(0) > 0 && !warned) {
            warned = true;
            System.getLogger("io.weir.collector")
                    .log(
                            System.Logger.Level.WARNING,
                            "the system dropped " + count + " datagrams, as the socket on port " + port
                                    + " was full; raise net.core.rmem_max to 16777216, or export over TCP");
        }
    }

    private List<Entry> entries() {
        List<Entry> entries = new ArrayList<>();
        for (Path table : TABLES) {
            for (String line : linesOf(table)) {
                List<Object> columns = Collections.list(new StringTokenizer(line));
                String local = columns.size() > DROPS ? (String) columns.get(LOCAL_ADDRESS) : "";
                int colon = local.indexOf(':');
                if (colon > 0 && Integer.parseInt(local.substring(colon + 1), 16) == port) {
                    entries.add(new Entry(
                            Long.parseLong((String) columns.get(INODE)),
                            // Some kernels print this counter of 32 bits as signed.
                            Long.parseLong((String) columns.get(DROPS)) & 0xffff_ffffL));
                }
            }
        }
        return entries;
    }

    private static List<String> linesOf(Path table) {
        try {
            return Files.readAllLines(table);
        } catch (IOException notLinux) {
            return List.of();
        }
    }

    private static Set<String> openFiles() {
        Set<String> names = new HashSet<>();
        try (DirectoryStream<Path> descriptors = Files.newDirectoryStream(Path.of("/proc/self/fd"))) {
            for (Path descriptor : descriptors) {
                names.add(targetOf(descriptor));
            }
            return names;
        } catch (IOException notLinux) {
            return names;
        }
    }

    private static String targetOf(Path descriptor) {
        try {
            return Files.readSymbolicLink(descriptor).toString();
        } catch (IOException closedMeanwhile) {
            return "";
        }
    }
}
