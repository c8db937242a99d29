package io.weir.transport.internal.net;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Asks Linux how much of a TCP connection's data the peer has not acknowledged. Java has no call for it. */
final class TcpTable {
    /** The system has no such table, or the connection has been ended by the peer. */
    static final long UNKNOWN = -1;

    private static final String FIN_WAIT1 = "04";

    private final Pattern row;

    TcpTable(int localPort, int remotePort) {
        // The local and remote address, the state ESTABLISHED, FIN_WAIT1 or FIN_WAIT2, and tx_queue.
        row = Pattern.compile(String.format(Locale.ROOT, ":%04X \\w+:%04X (0[145]) (\\w+):", localPort, remotePort));
    }

    long unacknowledged() throws IOException {
        for (Path table : List.of(Path.of("/proc/net/tcp6"), Path.of("/proc/net/tcp"))) {
            if (!Files.isReadable(table)) {
                continue;
            }
            try (BufferedReader lines = Files.newBufferedReader(table)) {
                for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                    Matcher found = row.matcher(line);
                    if (found.find()) {
                        int fin = found.group(1).equals(FIN_WAIT1) ? 1 : 0;
                        return Math.max(0, Long.parseLong(found.group(2), 16) - fin);
                    }
                }
            }
        }
        return UNKNOWN;
    }
}
