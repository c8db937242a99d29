package io.weir.metering.source;

import io.weir.metering.Direction;
import io.weir.metering.Frame;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;

/** A lasting copy of a frame. */
record Seen(
        String hex,
        int wireLength,
        int linkType,
        long timeNanos,
        int interfaceIndex,
        Direction direction,
        boolean stacked,
        int strippedVlan,
        List<Integer> egress) {

    static Seen of(Frame frame) {
        byte[] octets = new byte[frame.capturedLength()];
        frame.buffer().get(frame.offset(), octets);
        return new Seen(
                HexFormat.of().formatHex(octets),
                frame.wireLength(),
                frame.linkType(),
                frame.timeNanos(),
                frame.interfaceIndex(),
                frame.direction(),
                frame.stacked(),
                frame.strippedVlan(),
                IntStream.range(0, frame.egressCount())
                        .mapToObj(frame::egressInterface)
                        .toList());
    }

    int capturedLength() {
        return hex.length() / 2;
    }
}
