package io.weir.metering.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The names of a meter's interfaces. Any thread may use it, and looking one up allocates nothing. */
public final class InterfaceBook {
    private int[] indexes = {};
    private final List<String> names = new ArrayList<>();

    /** Returns whether that is news. */
    public synchronized boolean put(int index, String name) {
        int size = names.size();
        int at = Arrays.binarySearch(indexes, 0, size, index);
        if (at >= 0) {
            return !name.equals(names.set(at, name));
        }
        if (size == indexes.length) {
            indexes = Arrays.copyOf(indexes, 2 * size + 8);
        }
        System.arraycopy(indexes, ~at, indexes, ~at + 1, size - ~at);
        indexes[~at] = index;
        names.add(~at, name);
        return true;
    }

    public synchronized @Nullable String get(int index) {
        int at = Arrays.binarySearch(indexes, 0, names.size(), index);
        return at < 0 ? null : names.get(at);
    }
}
