package io.weir.metering;

import io.weir.api.internal.EpochTimes;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A reusable view of one link-layer frame and of where and when it was seen. Its owner refills it for each frame,
 * starting with {@code wrap}; the receiver must not keep it. One thread uses it at a time.
 */
public final class Frame {
    /** The most interfaces that one frame may be forwarded to. */
    public static final int MAX_EGRESS_INTERFACES = 1024;

    /** Stands for the time in the device where that is not known. */
    public static final long UNKNOWN_TRANSIT = -1;

    private ByteBuffer buffer = ByteBuffer.allocate(0);
    private int offset;
    private int capturedLength;
    private int wireLength;
    private int linkType = LinkType.ETHERNET;
    private long timeNanos;
    private int interfaceIndex;
    private Direction direction = Direction.UNKNOWN;
    private boolean stacked;
    private int strippedVlan = -1;
    private int[] egressInterfaces = new int[8];
    private long[] transitNanos = new long[8];
    private int egressCount;
    private int pushedEgressCount;
    private @Nullable DropReason dropReason;

    /** Makes an empty Ethernet frame. */
    public Frame() {}

    /**
     * Points at new octets, without copying them, and forgets all about the last frame but its link type and time.
     * The buffer must be big-endian; its position is not used.
     */
    @SuppressWarnings("ReferenceEquality") // Skips the collector's write barrier while the buffer stays the same.
    public Frame wrap(ByteBuffer buffer, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, buffer.limit());
        if (buffer.order() != ByteOrder.BIG_ENDIAN) {
            throw new IllegalArgumentException("a frame's buffer must be big-endian, as the network is");
        }
        if (buffer != this.buffer) {
            this.buffer = buffer;
        }
        this.offset = offset;
        capturedLength = length;
        wireLength = length;
        interfaceIndex = 0;
        direction = Direction.UNKNOWN;
        stacked = false;
        strippedVlan = -1;
        egressCount = 0;
        pushedEgressCount = 0;
        dropReason = null;
        return this;
    }

    /** The same for an array. It allocates only when the array is another than last time. */
    public Frame wrap(byte[] octets, int offset, int length) {
        boolean same = buffer.hasArray() && buffer.array() == octets && buffer.limit() == octets.length;
        return wrap(same ? buffer : ByteBuffer.wrap(octets), offset, length);
    }

    /** Sets the length before any cut by the snap length. The default is the captured length. */
    public Frame wireLength(int length) {
        wireLength = Math.max(length, capturedLength);
        return this;
    }

    public int wireLength() {
        return wireLength;
    }

    /** Sets the {@link LinkType}. */
    public Frame linkType(int linkType) {
        this.linkType = linkType;
        return this;
    }

    public int linkType() {
        return linkType;
    }

    /** Sets the time of observation, in nanoseconds since 1970. */
    public Frame timeNanos(long epochNanos) {
        timeNanos = epochNanos;
        return this;
    }

    /** The same in a form whose unit cannot be mistaken. */
    public Frame time(Instant time) {
        return timeNanos(EpochTimes.nanosOf(time));
    }

    public long timeNanos() {
        return timeNanos;
    }

    /** Says where the frame was seen. The defaults are 0 and unknown; a Linux cooked header then supplies them. */
    public Frame observedOn(int interfaceIndex, Direction direction) {
        this.interfaceIndex = interfaceIndex;
        this.direction = direction;
        return this;
    }

    /**
     * Says that the source also observes interfaces that lie on top of others, such as a bridge on its ports, so that one
     * arrival may be shown on several. A Linux cooked header implies it.
     */
    public Frame stacked(boolean stacked) {
        this.stacked = stacked;
        return this;
    }

    public boolean stacked() {
        return stacked;
    }

    /** States the outer VLAN tag that the interface took off, by its 16 bits of tag control information. */
    public Frame strippedVlan(int tagControl) {
        strippedVlan = tagControl & 0xffff;
        return this;
    }

    /** The tag control information of a VLAN tag that is missing from the octets, or -1. */
    public int strippedVlan() {
        return strippedVlan;
    }

    /** Adds an interface to which the device forwarded this frame. It stays until the next {@code wrap}. */
    public Frame forwardedTo(int egressInterface) {
        return forwardedTo(egressInterface, UNKNOWN_TRANSIT);
    }

    /** The same for a device that knows how long after the frame's time the copy left. */
    public Frame forwardedTo(int egressInterface, long nanos) {
        if (nanos < UNKNOWN_TRANSIT) {
            throw new IllegalArgumentException("a time in the device cannot be negative, but was " + nanos + " ns");
        }
        int count = egressCount;
        if (count == MAX_EGRESS_INTERFACES) {
            throw new IllegalStateException(
                    "a frame can have at most " + count + " egress interfaces; start each frame with wrap()");
        }
        if (count == egressInterfaces.length) {
            egressInterfaces = Arrays.copyOf(egressInterfaces, count * 2);
            transitNanos = Arrays.copyOf(transitNanos, count * 2);
        }
        egressInterfaces[count] = egressInterface;
        transitNanos[count] = nanos;
        egressCount = count + 1;
        return this;
    }

    /** Notes a push, and returns whether egress interfaces were added to those of the last one. */
    boolean pilesUpEgress() {
        int before = pushedEgressCount;
        pushedEgressCount = egressCount;
        return before > 0 && egressCount > before;
    }

    /** The number of egress interfaces that were stated. */
    public int egressCount() {
        return egressCount;
    }

    public int egressInterface(int index) {
        return egressInterfaces[Objects.checkIndex(index, egressCount())];
    }

    /** The time in the device that was stated with an egress interface, or {@link #UNKNOWN_TRANSIT}. */
    public long transitNanos(int index) {
        return transitNanos[Objects.checkIndex(index, egressCount())];
    }

    /** Says that the device dropped this frame, and why. */
    public Frame dropped(DropReason reason) {
        dropReason = Objects.requireNonNull(reason, "reason");
        return this;
    }

    /** The reason for a drop that was stated, or null. */
    public @Nullable DropReason dropReason() {
        return dropReason;
    }

    public ByteBuffer buffer() {
        return buffer;
    }

    public int offset() {
        return offset;
    }

    public int capturedLength() {
        return capturedLength;
    }

    public int interfaceIndex() {
        return interfaceIndex;
    }

    public Direction direction() {
        return direction;
    }
}
