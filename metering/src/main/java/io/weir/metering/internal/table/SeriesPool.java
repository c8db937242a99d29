package io.weir.metering.internal.table;

import io.weir.api.internal.Octets;
import java.util.Arrays;

/**
 * The series of a table's flows, in blocks whose sizes are powers of two. A page serves one size until its last block is
 * freed, and then any other.
 */
final class SeriesPool extends SeriesMemory {
    private static final int SIZE_CLASSES = Integer.numberOfTrailingZeros(UNITS_PER_PAGE) + 1;
    private static final int NO_BLOCK = -1;

    /** A page's bookkeeping. Those with room are linked in a ring for their size, and the empty ones in another. */
    private static final class Slab {
        final int number;
        Slab previous = this;
        Slab next = this;
        int blocksInUse;
        int firstFree;
        int untouched;

        Slab(int number) {
            this.number = number;
        }

        boolean isFull() {
            return firstFree == NO_BLOCK && untouched == UNITS_PER_PAGE;
        }

        @SuppressWarnings("ReferenceEquality")
        boolean isAlone() {
            return next == this;
        }

        void leaveRing() {
            previous.next = next;
            next.previous = previous;
            previous = this;
            next = this;
        }

        void join(Slab ring) {
            leaveRing();
            next = ring.next;
            previous = ring;
            next.previous = this;
            ring.next = this;
        }
    }

    private final Slab[] withRoom = new Slab[SIZE_CLASSES];
    private final Slab empty = new Slab(-1);
    private Slab[] slabs = {};
    private int pagesInUse;

    SeriesPool() {
        for (int i = 0; i < SIZE_CLASSES; i++) {
            withRoom[i] = new Slab(-1);
        }
    }

    long octetsInUse() {
        return (long) pagesInUse * PAGE_SIZE;
    }

    @Override
    long resize(long handle, int length) {
        boolean fits = handle != 0 && length != 0 && length <= UNIT << sizeClass(handle);
        return fits ? handle - length(handle) + length : move(handle, length);
    }

    private long move(long handle, int length) {
        long moved = length == 0 ? 0 : allocate(length);
        if (handle != 0) {
            if (moved != 0) {
                System.arraycopy(page(handle), offset(handle), page(moved), offset(moved), length(handle));
            }
            free(handle);
        }
        return moved;
    }

    private long allocate(int length) {
        int sizeClass = Integer.SIZE - Integer.numberOfLeadingZeros((length - 1) / UNIT);
        if (withRoom[sizeClass].isAlone()) {
            emptySlab().join(withRoom[sizeClass]);
        }
        Slab slab = withRoom[sizeClass].next;
        boolean reused = slab.firstFree != NO_BLOCK;
        long handle =
                handle(slab.number * UNITS_PER_PAGE + (reused ? slab.firstFree : slab.untouched), sizeClass, length);
        if (reused) {
            slab.firstFree = (int) Octets.i64(page(handle), offset(handle));
        } else {
            slab.untouched += 1 << sizeClass;
        }
        slab.blocksInUse++;
        if (slab.isFull()) {
            slab.leaveRing();
        }
        return handle;
    }

    private Slab emptySlab() {
        Slab slab = empty.next;
        if (empty.isAlone()) {
            slab = new Slab(addPage());
            if (slab.number == slabs.length) {
                slabs = Arrays.copyOf(slabs, Math.max(4, slabs.length * 2));
            }
            slabs[slab.number] = slab;
        }
        slab.firstFree = NO_BLOCK;
        slab.untouched = 0;
        pagesInUse++;
        return slab;
    }

    private void free(long handle) {
        Slab slab = slabs[pageNumber(handle)];
        if (--slab.blocksInUse == 0) {
            slab.join(empty);
            pagesInUse--;
            return;
        }
        if (slab.isFull()) {
            slab.join(withRoom[sizeClass(handle)]);
        }
        Octets.put64(page(handle), offset(handle), slab.firstFree);
        slab.firstFree = offset(handle) / UNIT;
    }
}
