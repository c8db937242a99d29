package io.weir.metering.internal.frames;

import io.weir.api.internal.Octets;
import io.weir.metering.Direction;
import io.weir.metering.Frame;
import io.weir.metering.FrameHandler;
import io.weir.metering.LinkType;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Frames that lie in one buffer, with an array for each thing that a {@link Frame} says. A source fills its batch in one
 * loop, and {@linkplain #handTo hands it over} before the buffer changes. One thread uses it at a time.
 */
public final class FrameBatch {
    /** Few enough for a batch and its packets to stay in the processor's nearest cache. */
    public static final int CAPACITY = 256;

    public static final int NO_TAG = -1;

    private static final Direction[] DIRECTIONS = Direction.values();

    public final int[] offsets = new int[CAPACITY];
    public final int[] capturedLengths = new int[CAPACITY];
    public final int[] wireLengths = new int[CAPACITY];
    public final long[] times = new long[CAPACITY];
    public final int[] linkTypes = new int[CAPACITY];
    public final int[] interfaces = new int[CAPACITY];

    /** The ordinals of each frame's {@link Direction}. */
    public final byte[] directions = new byte[CAPACITY];

    /** The control information of a VLAN tag that the interface took off, or {@link #NO_TAG}. Set it only beside {@link #observedOn}. */
    public final int[] strippedVlans = new int[CAPACITY];

    /** Whether all the frames are {@linkplain Frame#stacked(boolean) stacked}. */
    public final boolean stacked;

    private final Frame frame = new Frame();
    private ByteBuffer octets = frame.buffer();
    private byte @Nullable [] array;
    private boolean plainEthernet;
    private int count;

    /** Makes a batch whose frames have this link type, and no interface, direction or tag, until others are set. */
    public FrameBatch(int linkType, boolean stacked) {
        this.stacked = stacked;
        plainEthernet = linkType == LinkType.ETHERNET;
        Arrays.fill(linkTypes, linkType);
        Arrays.fill(directions, ordinal(Direction.UNKNOWN));
        Arrays.fill(strippedVlans, NO_TAG);
    }

    /** Says where a frame lies in the buffer, how long it was on the wire, and when it was seen. */
    public void set(int index, int offset, int capturedLength, int wireLength, long timeNanos) {
        offsets[index] = offset;
        capturedLengths[index] = capturedLength;
        wireLengths[index] = wireLength;
        times[index] = timeNanos;
    }

    /** Says where a frame was seen. A source that says so of one frame must say so of each. */
    public void observedOn(int index, int linkType, int interfaceIndex, Direction direction) {
        plainEthernet = false;
        linkTypes[index] = linkType;
        interfaces[index] = interfaceIndex;
        directions[index] = ordinal(direction);
    }

    /**
     * Hands over the first frames: in one call if the handler takes batches, and else one by one.
     *
     * @param buffer big-endian
     */
    public void handTo(FrameHandler handler, ByteBuffer buffer, int frames) {
        octets = buffer;
        array = buffer.hasArray() && buffer.arrayOffset() == 0 ? buffer.array() : null;
        count = frames;
        if (frames > 0 && handler instanceof FrameBatchHandler batches) {
            batches.onFrames(this);
        } else {
            oneByOne(handler);
        }
    }

    /** Calls {@link FrameHandler#onFrame} for each frame. */
    public void oneByOne(FrameHandler handler) {
        for (int i = 0; i < count; i++) {
            handler.onFrame(show(i));
        }
    }

    public ByteBuffer octets() {
        return octets;
    }

    /** The array in which the frames lie at their offsets, if there is one. */
    public byte @Nullable [] array() {
        return array;
    }

    /** Eight octets of the buffer. An array is read with half the instructions that a buffer takes. */
    public long word(int at) {
        byte[] in = array;
        return in != null ? Octets.i64(in, at) : octets.getLong(at);
    }

    public int count() {
        return count;
    }

    /** One of the frames, which is valid until the next call. */
    public Frame show(int index) {
        frame.wrap(octets, offsets[index], capturedLengths[index])
                .wireLength(wireLengths[index])
                .linkType(linkTypes[index])
                .timeNanos(times[index])
                .observedOn(interfaces[index], DIRECTIONS[directions[index]])
                .stacked(stacked);
        return strippedVlans[index] == NO_TAG ? frame : frame.strippedVlan(strippedVlans[index]);
    }

    /** Whether every frame is sure to be Ethernet, with no interface, direction or stripped tag. */
    public boolean isPlainEthernet() {
        return plainEthernet;
    }

    /** Whether it may be known of a frame that it came in or left: by the source, or by a header other than Ethernet's. */
    public boolean mayHaveDirections() {
        if (plainEthernet) {
            return false;
        }
        int differences = 0;
        for (int i = 0; i < count; i++) {
            differences |= (directions[i] ^ ordinal(Direction.UNKNOWN)) | (linkTypes[i] ^ LinkType.ETHERNET);
        }
        return differences != 0;
    }

    /** Moves a frame to an earlier place, as a filter does before it hands on those that passed. */
    public void move(int from, int to) {
        copy(this, from, to);
    }

    /** Takes over what another batch says of a frame. */
    public void copy(FrameBatch source, int from, int to) {
        set(to, source.offsets[from], source.capturedLengths[from], source.wireLengths[from], source.times[from]);
        plainEthernet &= source.plainEthernet;
        linkTypes[to] = source.linkTypes[from];
        interfaces[to] = source.interfaces[from];
        directions[to] = source.directions[from];
        strippedVlans[to] = source.strippedVlans[from];
    }

    @SuppressWarnings("EnumOrdinal") // The number never leaves the process.
    private static byte ordinal(Direction direction) {
        return (byte) direction.ordinal();
    }
}
