package io.weir.metering.internal.capture.file;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Memory for one {@link Window} at a time, which passes from capture to capture. */
public final class WindowMemory {
    /** Large enough to pay for a read, and small enough to stay in the processor's cache until it is parsed. */
    private static final int USUAL = 256 << 10;

    private static final int SMALL = 8 << 10;

    final ByteBuffer onHeap;
    private @Nullable ByteBuffer offHeap;

    private WindowMemory(int octets) {
        onHeap = ByteBuffer.allocate(octets);
    }

    public static WindowMemory usual() {
        return new WindowMemory(USUAL);
    }

    /** For where very many captures are open. */
    static WindowMemory small() {
        return new WindowMemory(SMALL);
    }

    boolean isSmall() {
        return onHeap.capacity() == SMALL;
    }

    /** For long frames, and so larger. It is kept once made, as only a collection of the heap would free it. */
    ByteBuffer offHeap() {
        if (offHeap == null) {
            offHeap = ByteBuffer.allocateDirect(2 * USUAL);
        }
        return offHeap;
    }
}
