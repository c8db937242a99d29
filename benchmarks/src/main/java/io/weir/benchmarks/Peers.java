package io.weir.benchmarks;

import io.weir.testing.Program;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The command lines of other meters, with Weir's default timeouts and room for as many flows. */
final class Peers {
    private Peers() {}

    static List<String> nfpcapd(Path folder, Object... input) {
        return Program.words("nfpcapd", input, "-w", folder, "-B", 1_100_000, "-e", "60,15", "-t", 86_400);
    }

    /** How many packets nfpcapd's files hold. */
    static long nfpcapdPackets(Path folder) throws IOException {
        String summary = Program.run("nfdump", "-R", folder, "-I").succeeded().out();
        Matcher packets = Pattern.compile("(?m)^Packets: (\\d+)").matcher(summary);
        if (!packets.find()) {
            throw new IOException("nfdump gave no packet count: " + summary);
        }
        return Long.parseLong(packets.group(1));
    }

    /** It writes no file, so its flows go to a port on loopback. */
    static List<String> softflowd(Path folder, int port, Object... input) {
        return Program.words(
                List.of("softflowd", "-d", "-6", "-v", 10, "-m", 1_100_000, "-n", "127.0.0.1:" + port),
                List.of("-c", folder.resolve("control"), "-p", folder.resolve("pid")),
                List.of("-t", "maxlife=60", "-t", "tcp=15", "-t", "udp=15", "-t", "general=15"),
                input);
    }

    static List<String> yaf(Path folder, Object... input) {
        return Program.words(
                "yaf",
                input,
                "--out",
                folder.resolve("flows"),
                "--active-timeout",
                60,
                "--idle-timeout",
                15,
                "--no-stats");
    }
}
