package io.weir.metering.internal.capture.file;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.ReadableByteChannel;
import java.util.zip.GZIPInputStream;

/** Feeds a decompressor with what a window has read already, and then with the rest of its channel. */
final class Gunzip extends InputStream {
    static final char MAGIC = 0x1f8b;

    private final ReadableByteChannel channel;
    private final ByteBuffer packed;

    private Gunzip(Window window, ReadableByteChannel channel) {
        this.channel = channel;
        packed = ByteBuffer.allocate(Math.max(window.available(), 64 << 10));
        packed.put(window.octets.slice(window.start, window.available())).flip();
    }

    /** The unpacked octets. Closing them leaves the channel open. */
    static ReadableByteChannel open(Window window, ReadableByteChannel channel) throws IOException {
        return new StreamChannel(new GZIPInputStream(new Gunzip(window, channel), 64 << 10));
    }

    @Override
    public int read() throws IOException {
        return fill() ? packed.get() & 0xff : -1;
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
        if (!fill()) {
            return -1;
        }
        int count = Math.min(length, packed.remaining());
        packed.get(target, offset, count);
        return count;
    }

    /** Waits for an answer, since the decompressor takes 0 to mean that no further member follows. */
    @Override
    public int available() throws IOException {
        return fill() ? packed.remaining() : 0;
    }

    private boolean fill() throws IOException {
        int count = 0;
        while (!packed.hasRemaining() && count >= 0) {
            count = channel.read(packed.clear());
            packed.flip();
        }
        return count >= 0;
    }
}
