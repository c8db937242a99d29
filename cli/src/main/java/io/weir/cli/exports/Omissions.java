package io.weir.cli.exports;

import static io.weir.cli.stats.ClosingLines.count;

import io.weir.collector.internal.print.TextBuffer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/** What captures hold that is not read, or may mislead, and the words for it. */
final class Omissions {
    long cutDatagrams;
    long skippedOctets;
    long droppedSessions;

    private final Map<String, Long> foreign = new TreeMap<>();
    private final Consumer<String> warnings;
    private boolean warnedOfCollectors;

    Omissions(Consumer<String> warnings) {
        this.warnings = warnings;
    }

    /** @param kind its name, and what to do about it */
    void foreign(String kind) {
        foreign.merge(kind, 1L, Long::sum);
    }

    void severalCollectors(InetAddress exporter, InetSocketAddress one, InetSocketAddress other) {
        if (!warnedOfCollectors) {
            warnedOfCollectors = true;
            warnings.accept(exporter.getHostAddress() + " exports to both " + text(one) + " and " + text(other)
                    + ", so a flow that goes to both is read twice; to keep one collector's, filter the capture"
                    + " with: tcpdump -r IN -w OUT dst host HOST and dst port PORT");
        }
    }

    /** Says which exports of other kinds a capture held: in the error if it held no others, else in warnings. */
    void endCapture(String name, boolean hadExports) throws IOException {
        List<String> lines = new ArrayList<>();
        foreign.forEach((kind, packets) -> lines.add(name + " holds " + count(packets, "packet") + " of " + kind));
        foreign.clear();
        if (hadExports) {
            lines.forEach(warnings);
        } else if (lines.isEmpty()) {
            throw new IOException(name + " is a capture with no IPFIX or NetFlow in it; to make flows of its packets,"
                    + " use: weir replay FILE");
        } else {
            throw new IOException(String.join("\n", lines));
        }
    }

    void requireNone() throws IOException {
        List<String> lines = new ArrayList<>();
        if (cutDatagrams > 0) {
            lines.add("skipped " + count(cutDatagrams, "datagram") + " of exports that the capture holds only in part;"
                    + " capture with no snap length, and filter by host, as a filter by port drops fragments");
        }
        if (skippedOctets > 0) {
            lines.add("skipped " + count(skippedOctets, "octet") + " of exports over TCP that the capture lacks, or"
                    + " that lie in no whole message; capture whole connections, with no snap length");
        }
        if (droppedSessions > 0) {
            lines.add("forgot the templates of " + count(droppedSessions, "session") + ", as there are too many at"
                    + " once; split the capture by exporter");
        }
        if (!lines.isEmpty()) {
            throw new IOException(String.join("\n", lines));
        }
    }

    private static String text(InetSocketAddress socket) {
        return new TextBuffer().endpoint(socket.getAddress(), socket.getPort()).toString();
    }
}
