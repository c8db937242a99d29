package io.weir.api.internal.file;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A stream whose first octets can be looked at before they are read. Closing it leaves its source open. */
final class Lookahead extends InputStream {
    private final InputStream source;
    private byte[] head;
    private long octets;
    private boolean ended;
    private @Nullable IOException failure;

    /** {@code taken} is what has been read from the source already. */
    Lookahead(byte[] taken, InputStream source) {
        this.source = source;
        head = taken;
    }

    /** The first octets, or all if there are fewer. Call it before reading. */
    byte[] peek(int count) throws IOException {
        while (head.length < count) {
            byte[] longer = Arrays.copyOf(head, count);
            int more = source.read(longer, head.length, count - head.length);
            if (more < 0) {
                break;
            }
            head = Arrays.copyOf(longer, head.length + more);
        }
        return Arrays.copyOf(head, Math.min(head.length, count));
    }

    /** How many octets have been read. */
    long octets() {
        return octets;
    }

    /** Whether a read has met the end. */
    boolean hasEnded() {
        return ended;
    }

    /** What the source threw, which tells a failing disk from damaged data. */
    @Nullable
    IOException failure() {
        return failure;
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
        int count;
        if (octets < head.length) {
            count = Math.min(length, head.length - (int) octets);
            System.arraycopy(head, (int) octets, target, offset, count);
        } else {
            try {
                count = source.read(target, offset, length);
            } catch (IOException e) {
                failure = e;
                throw e;
            }
        }
        ended = count < 0;
        octets += Math.max(count, 0);
        return count;
    }
}
