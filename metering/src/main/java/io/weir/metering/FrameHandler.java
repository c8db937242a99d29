package io.weir.metering;

/** Receives what a {@link PacketSource} observes, on the thread that polls it. */
public interface FrameHandler {
    /** Takes a frame, whose octets are only borrowed until this returns. */
    void onFrame(Frame frame);

    /** Learns of an interface, before its first frame. The name is empty if the source knows none. */
    default void onInterface(int interfaceIndex, String name) {}
}
