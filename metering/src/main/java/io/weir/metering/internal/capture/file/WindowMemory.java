package io.weir.metering.internal.capture.file;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Memory for one {@link Window} at a time, which passes from capture to capture. */
public final class WindowMemory {
    /** Large enough to pay for a read, and small enough to stay in the processor's cache until it is parsed. */
    static final int USUAL = 256 << 10;

    private static final int SMALL = 8 << 10;

    final ByteBuffer onHeap;
    final boolean mayLeaveHeap;
    private @Nullable ByteBuffer offHeap;

    private WindowMemory(int octets, boolean mayLeaveHeap) {
        this.mayLeaveHeap = mayLeaveHeap;
        onHeap = ByteBuffer.allocate(octets);
    }

    public static WindowMemory usual() {
        return new WindowMemory(USUAL, true);
    }

    /** For where several captures are open, since the JVM may allow little memory off the heap. */
    static WindowMemory heapOnly() {
        return new WindowMemory(USUAL, false);
    }

    /** For where very many captures are open. */
    static WindowMemory small() {
        return new WindowMemory(SMALL, false);
    }

    /** For long frames, and so larger. It is kept once made, as only a collection of the heap would free it. */
    ByteBuffer offHeap() {
        if (offHeap == null) {
            offHeap = ByteBuffer.allocateDirect(2 * USUAL);
        }
        return offHeap;
    }
}
