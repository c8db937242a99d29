package io.weir.transport.internal.net;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Asks Linux how much of a closing TCP connection's data the peer has not acknowledged. Java has no call for it. */
final class SendQueue {
    private SendQueue() {}

    /** Returns 0 where that cannot be told. */
    static long octets(int localPort, int remotePort) throws IOException {
        // The local and remote address, the state FIN_WAIT1, and tx_queue.
        Pattern row = Pattern.compile(String.format(":%04X \\w+:%04X 04 (\\w+):", localPort, remotePort));
        for (Path table : List.of(Path.of("/proc/net/tcp6"), Path.of("/proc/net/tcp"))) {
            if (!Files.isReadable(table)) {
                continue;
            }
            try (BufferedReader lines = Files.newBufferedReader(table)) {
                for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                    Matcher found = row.matcher(line);
                    if (found.find()) {
                        return Math.max(0, Long.parseLong(found.group(1), 16) - 1); // The FIN counts as one.
                    }
                }
            }
        }
        return 0;
    }
}
