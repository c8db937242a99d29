package io.weir.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.weir.testing.Needs;
import io.weir.testing.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/** What ipfixDump finds in the octets of one session. */
record Delivery(long packets, long octets, long flows, String dump) {
    /** The session must start at sequence number 0, and decode without a complaint. */
    static Delivery of(Path session) {
        Program.Result dump =
                Program.run(Needs.tool("ipfixDump"), "--in", session).succeeded();
        assertThat(dump.err()).isEmpty();
        assertThat(numbers(dump.out(), "sequence number: ")).startsWith(0L);
        List<Long> packets = numbers(dump.out(), " packetDeltaCount : ");
        return new Delivery(sum(packets), sum(numbers(dump.out(), " octetDeltaCount : ")), packets.size(), dump.out());
    }

    static Delivery of(byte[] session, Path folder) throws IOException {
        return of(Files.write(Files.createTempFile(folder, "session", ".ipfix"), session));
    }

    /** Each number that follows this text. */
    static List<Long> numbers(String text, String before) {
        return Pattern.compile(Pattern.quote(before) + "(\\d+)")
                .matcher(text)
                .results()
                .map(found -> Long.parseLong(found.group(1)))
                .toList();
    }

    /** A counter of a {@code --stats} file: that of the whole run, then those of the destinations. */
    static List<Long> counter(Path stats, String name) throws IOException {
        return numbers(Files.readString(stats), '"' + name + "\":");
    }

    static long sum(List<Long> numbers) {
        return numbers.stream().mapToLong(Long::longValue).sum();
    }
}
