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
    private final boolean takesNetFlow;
    private byte[] buffer;
    private int start;
    private int end;
    private int filled;
    private long offset;

    public MessageStream(InputStream in) {
        this(in, false, 8192);
    }

    /** It takes NetFlow too, which only a file can, as a datagram of NetFlow 9 is known to be whole once the next has begun. */
    static MessageStream ofFile(InputStream in) {
        return new MessageStream(in, true, 1 << 17);
    }

    private MessageStream(InputStream in, boolean takesNetFlow, int firstCapacity) {
        buffer = new byte[firstCapacity];
        this.takesNetFlow = takesNetFlow;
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
        int length = takesNetFlow && Framing.isNetFlow(Octets.u16(buffer, start)) ? netFlowLength() : ipfixLength();
        if (!fill(length)) {
            throw new EOFException();
        }
        end = start + length;
        return true;
    }

    private int ipfixLength() throws ProtocolException {
        String fault = Framing.ipfixFault(buffer, start);
        if (fault != null) {
            throw new ProtocolException(fault);
        }
        return Octets.u16(buffer, start + 2);
    }

    private int netFlowLength() throws IOException {
        int version = Octets.u16(buffer, start);
        if (!fill(Framing.headerLength(version))) {
            throw new EOFException();
        }
        int length = Framing.length(buffer, start, filled);
        while (version == Framing.NETFLOW_9
                && length == filled - start
                && length <= Framing.MAX_MESSAGE
                && fill(length + 1)) {
            length = Framing.length(buffer, start, filled);
        }
        if (length > Framing.MAX_MESSAGE) {
            throw new ProtocolException("as NetFlow version " + version + " it would be longer than a datagram");
        }
        return length;
    }

    private boolean fill(int length) throws IOException {
        while (filled - start < length) {
            System.arraycopy(buffer, start, buffer, 0, filled - start);
            filled -= start;
            start = 0;
            end = 0;
            if (length > buffer.length) {
                buffer = Arrays.copyOf(buffer, Framing.MAX_MESSAGE + 1);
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
