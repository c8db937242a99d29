package io.weir.metering.internal.capture.file;

import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.ReadableByteChannel;

/** The part of a capture that is in memory. Readers parse it in place, and slide it on when a record is not whole. */
final class Window {
    /** The longest record. A length above it is taken for damage. */
    static final int MAX_RECORD = 16 << 20;

    /** Small enough to stay in the processor's cache between the read and the parse. */
    private static final int READ_SIZE = 128 << 10;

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
    private ByteBuffer filling;
    private byte[] array;
    private boolean bigEndian = true;
    private long passed;

    /** @param memory all of an array */
    @SuppressWarnings("ByteBufferBackingArray")
    Window(ReadableByteChannel channel, ByteBuffer memory) {
        this.channel = channel;
        filling = memory;
        array = memory.array();
        octets = memory.duplicate().clear();
        fields = octets.duplicate();
    }

    /** Memory for one window at a time. */
    static ByteBuffer allocate() {
        return ByteBuffer.allocate(READ_SIZE);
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
        long both = (long) LONG.get(array, at);
        return bigEndian ? Long.rotateLeft(Long.reverseBytes(both), Integer.SIZE) : both;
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
        while (end < length) {
            if (!filling.hasRemaining()) {
                grow();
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

    private void grow() {
        filling = ByteBuffer.allocate(filling.capacity() * 2).put(filling.flip());
        array = filling.array();
        octets = filling.duplicate().clear();
        fields = octets.duplicate().order(fields.order());
    }
}
