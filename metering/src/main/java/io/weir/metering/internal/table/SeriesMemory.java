package io.weir.metering.internal.table;

import io.weir.metering.Series;
import java.util.Arrays;

/**
 * Pages that hold the octets of series. A flow refers to its series by a handle, which is 0 for an empty one.
 *
 * <pre>
 * address 32 | size class 8 | length 24
 * </pre>
 */
abstract class SeriesMemory {
    static final int PAGE_SIZE = Series.MAX_LENGTH;

    /** Addresses count units of this many octets, which is also the smallest block. */
    static final int UNIT = 32;

    static final int UNITS_PER_PAGE = PAGE_SIZE / UNIT;

    private static final long LENGTH = 0xff_ffff;

    private byte[][] pages = {};
    private int pageCount;

    /** Changes a series' length, keeping its content, and returns its new handle. */
    abstract long resize(long handle, int length);

    static long handle(int address, int sizeClass, int length) {
        return (long) address << Integer.SIZE | (long) sizeClass << 24 | length;
    }

    static int length(long handle) {
        return (int) (handle & LENGTH);
    }

    static int address(long handle) {
        return (int) (handle >>> Integer.SIZE);
    }

    static int sizeClass(long handle) {
        return (int) handle >>> 24;
    }

    static int offset(long handle) {
        return (address(handle) & (UNITS_PER_PAGE - 1)) * UNIT;
    }

    static int pageNumber(long handle) {
        return address(handle) >>> Integer.numberOfTrailingZeros(UNITS_PER_PAGE);
    }

    final byte[] page(long handle) {
        return pages[pageNumber(handle)];
    }

    /** Loads the place behind each series into the cache. The result must be used, and means nothing. */
    final long touchEnds(long[] handles, int count) {
        long sum = 0;
        for (int i = 0; i < count && pageCount > 0; i++) {
            sum += page(handles[i])[(offset(handles[i]) + length(handles[i])) & (PAGE_SIZE - 1)];
        }
        return sum;
    }

    final int pageCount() {
        return pageCount;
    }

    /** Adds a page, and returns its number. */
    final int addPage() {
        if (pageCount == pages.length) {
            pages = Arrays.copyOf(pages, Math.max(4, pageCount * 2));
        }
        pages[pageCount] = new byte[PAGE_SIZE];
        return pageCount++;
    }
}
