package io.weir.metering.internal.parse;

import io.weir.metering.Direction;
import io.weir.metering.Frame;

/** A frame's interface and direction as its record will have them, which its link header may state. For one thread. */
public final class Whereabouts {
    private final ParsedPacket packet = new ParsedPacket();

    public Direction direction(Frame frame) {
        return locate(frame).direction();
    }

    public int interfaceIndex(Frame frame) {
        return locate(frame).interfaceIndex();
    }

    private ParsedPacket locate(Frame frame) {
        packet.kind = Key.of(frame.direction());
        packet.place = Integer.toUnsignedLong(frame.interfaceIndex());
        packet.clearFate();
        int at = frame.offset();
        Links.payload(
                frame.buffer(), frame.linkType(), at, at + frame.capturedLength(), at + frame.wireLength(), packet);
        return packet;
    }
}
