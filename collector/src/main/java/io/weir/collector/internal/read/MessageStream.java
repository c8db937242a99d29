package io.weir.collector.internal.read;

import io.weir.api.internal.Octets;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.ProtocolException;
import java.util.Arrays;

/** Cuts a stream into messages, by their lengths, which are its only framing (RFC 7011 section 10.4.3). */
public final class MessageStream {
    private static final int TELLING_OCTETS = 4;

    private final InputStream in;
    private byte[] buffer = new byte[8192];
    private int start;
    private int end;
    private int filled;
    private long offset;

    public MessageStream(InputStream in) {
        this.in = in;
    }

    /**
     * Moves to the next message, and returns false at a clean end.
     *
     * @throws EOFException if the stream ends inside a message
     * @throws ProtocolException if what follows is no message
     */
    public boolean next() throws IOException {
        offset += end - start;
        start = end;
        if (!fill(TELLING_OCTETS)) {
            if (filled == start) {
                return false;
            }
            throw new EOFException();
        }
        String fault = TransportSession.headerFault(buffer, start);
        if (fault != null) {
            throw new ProtocolException(fault);
        }
        int length = Octets.u16(buffer, start + 2);
        if (!fill(length)) {
            throw new EOFException();
        }
        end = start + length;
        return true;
    }

    private boolean fill(int length) throws IOException {
        while (filled - start < length) {
            System.arraycopy(buffer, start, buffer, 0, filled - start);
            filled -= start;
            start = 0;
            end = 0;
            if (length > buffer.length) {
                buffer = Arrays.copyOf(buffer, TransportSession.MAX_MESSAGE);
            }
            int count = in.read(buffer, filled, buffer.length - filled);
            if (count < 0) {
                return false;
            }
            filled += count;
        }
        return true;
    }

    public byte[] array() {
        return buffer;
    }

    public int start() {
        return start;
    }

    public int end() {
        return end;
    }

    /** Where in the stream the current message starts, or the one that could not be read. */
    public long offset() {
        return offset;
    }
}
