package io.weir.metering.internal.capture.file;

import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.ReadableByteChannel;
import org.jspecify.annotations.Nullable;

/** The part of a capture that is in memory. Readers parse it in place, and slide it on when a record is not whole. */
final class Window {
    /** The longest record. A length above it is taken for damage. */
    static final int MAX_RECORD = 16 << 20;

    /**
     * An array is cheaper to parse, but a file reaches it only through a second copy. From this mean length of a record
     * on, the copy costs more, so the window moves off the heap.
     */
    private static final int LONG_RECORD = 256;

    /** Enough of a capture to judge that by. */
    private static final int SAMPLE = 64 << 10;

    private static final VarHandle LONG = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    /** The octets in network order, for frames. */
    ByteBuffer octets;

    /** The same octets in the order of the capture's writer, for headers. */
    ByteBuffer fields;

    /** The first octet that has not been parsed. */
    int start;

    /** The end of what has been read. */
    int end;

    private final ReadableByteChannel channel;
    private final WindowMemory memory;
    private ByteBuffer filling;
    private byte @Nullable [] array;
    private boolean bigEndian = true;
    private long passed;
    private long frames;

    Window(ReadableByteChannel channel, WindowMemory memory) {
        this.channel = channel;
        this.memory = memory;
        use(memory.onHeap);
    }

    /** Where {@link #start} lies in the capture. */
    long offset() {
        return passed + start;
    }

    int available() {
        return end - start;
    }

    void order(ByteOrder order) {
        fields.order(order);
        bigEndian = order.equals(ByteOrder.BIG_ENDIAN);
    }

    /** Two 32-bit fields, with the first in the lower half. For the loops over records, as it is far cheaper than {@link #fields}. */
    long pair(int at) {
        byte[] in = array;
        long both = in != null ? (long) LONG.get(in, at) : Long.reverseBytes(octets.getLong(at));
        return bigEndian ? Long.rotateLeft(Long.reverseBytes(both), Integer.SIZE) : both;
    }

    void found(int moreFrames) {
        frames += moreFrames;
    }

    /** Reads until {@code length} octets are available, which may move them. Returns false if the capture ends first. */
    boolean fill(int length) throws IOException {
        if (available() >= length) {
            return true;
        }
        filling.limit(end).position(start);
        filling.compact();
        passed += start;
        end -= start;
        start = 0;
        if (isBetterOffHeap()) {
            moveTo(memory.offHeap());
        }
        while (end < length) {
            if (!filling.hasRemaining()) {
                moveTo(ByteBuffer.allocate(filling.capacity() * 2));
            }
            if (channel.read(filling) < 0) {
                return false;
            }
            end = filling.position();
        }
        return true;
    }

    /** Like {@link #fill}, where the capture has no right to end. */
    void require(int length) throws IOException {
        if (!fill(length)) {
            throw cutOff(offset());
        }
    }

    /** Like {@link #require}, where the capture may end before the first of these octets, and then returns false. */
    boolean next(int length) throws IOException {
        if (!fill(1)) {
            return false;
        }
        require(length);
        return true;
    }

    /** Steps over a record of any length. */
    void skip(long length) throws IOException {
        long offset = offset();
        long left = length;
        while (left > available()) {
            left -= available();
            start = end;
            if (!fill(1)) {
                throw cutOff(offset);
            }
        }
        start += (int) left;
    }

    CaptureFault damaged(String what) {
        return new CaptureFault("is damaged at offset " + offset() + ": " + what);
    }

    private CaptureFault cutOff(long offset) {
        return new CaptureFault("is cut off at offset " + offset
                + ": the record there is truncated, as the data end at " + (passed + end));
    }

    /** A stream, and so unpacking too, fills an array anyway. */
    @SuppressWarnings("ReferenceEquality")
    private boolean isBetterOffHeap() {
        return filling == memory.onHeap
                && passed > Math.max(SAMPLE, frames * LONG_RECORD)
                && channel instanceof Input input
                && !input.isStream()
                && memory.mayLeaveHeap;
    }

    private void moveTo(ByteBuffer other) {
        use(other.clear().put(filling.flip()));
    }

    @SuppressWarnings("ByteBufferBackingArray") // Each is all of its array.
    private void use(ByteBuffer buffer) {
        filling = buffer;
        array = buffer.hasArray() ? buffer.array() : null;
        octets = buffer.duplicate().clear();
        fields = octets.duplicate().order(bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    }
}
