package io.weir.metering.source;

import io.weir.metering.Frame;
import io.weir.metering.PacketSource;
import io.weir.metering.internal.parse.Envelopes;
import java.io.IOException;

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
}
