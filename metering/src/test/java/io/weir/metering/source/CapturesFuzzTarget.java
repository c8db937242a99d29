package io.weir.metering.source;

import io.weir.metering.Frame;
import io.weir.metering.PacketSource;
import io.weir.metering.Seeds;
import io.weir.metering.internal.parse.Envelopes;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Whatever a capture holds, reading ends, gives only frames that lie within it, and fails only with a plain message. */
public final class CapturesFuzzTarget {
    /** Deflate packs no better than this. */
    private static final int MOST_OCTETS_PER_PACKED_OCTET = 1100;

    private CapturesFuzzTarget() {}

    public static void fuzzerTestOneInput(byte[] input) {
        long[] left = {(long) input.length * (input.length > 0 && input[0] == 0x1f ? MOST_OCTETS_PER_PACKED_OCTET : 1)};
        try (Captures source = CaptureBuilder.source(input)) {
            while (source.poll(frame -> left[0] -= check(frame)) != PacketSource.END) {
                require(left[0] >= 0, "more came out than went in");
            }
        } catch (IOException e) {
            require(
                    e.getMessage().startsWith("sample")
                            && e.getMessage().lines().count() == 1,
                    e.getMessage());
        }
    }

    private static int check(Frame frame) {
        require(frame.timeNanos() >= 0, "a time before 1970");
        require(frame.wireLength() >= frame.capturedLength(), "more captured than sent");
        require(frame.offset() + frame.capturedLength() <= frame.buffer().limit(), "a frame outside its buffer");
        return frame.capturedLength() + (frame.linkType() == Envelopes.ERF ? 0 : 16); // ERF keeps its record header.
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new AssertionError(otherwise);
        }
    }

    /** Writes the seeds into a folder. */
    public static void main(String[] args) throws IOException {
        Seeds.write(args[0], seeds());
    }

    /** A small capture of each format. */
    static List<byte[]> seeds() throws IOException {
        List<byte[]> seeds = new ArrayList<>();
        for (boolean bigEndian : new boolean[] {false, true}) {
            CaptureBuilder old = new CaptureBuilder(bigEndian).pcap(0xa1b2c3d4, 1);
            seeds.add(old.record(1, 2, "0102").record(3, 4, Packets.udp(53, 0)).octets());
            CaptureBuilder next = new CaptureBuilder(bigEndian).section();
            next.describe(1, 64, next.text(2, "eth0"), next.option(9, "8a"), next.option(14, 5L));
            next.packet(0, 1, "0102", next.option(2, 1)).block(3, 2, "0102").block(2, 0, 0L, 1, 1, "01");
            seeds.add(next.section().describe(101, 0).packet(0, 2, "03").octets());
            seeds.add(CaptureBuilder.gzip(next.octets()));
            seeds.add(old.put(next.octets())
                    .pcap(0xa1b23c4d, 101)
                    .record(5, 6, "03")
                    .octets());
        }
        seeds.add(
                Packets.octets("00000080 05000000 82 05 0020 0000 0004 1100000000000000 0000 01020304 ffff".repeat(3)));
        return seeds;
    }
}
