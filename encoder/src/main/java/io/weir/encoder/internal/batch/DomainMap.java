package io.weir.encoder.internal.batch;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A value for each observation domain, or other number, found without boxing it. */
public final class DomainMap<T> {
    private final List<T> values = new ArrayList<>();
    private long[] domains = new long[4];

    public @Nullable T get(long domain) {
        int index = Arrays.binarySearch(domains, 0, values.size(), domain);
        return index < 0 ? null : values.get(index);
    }

    /** Adds a domain that is not there yet. */
    public void add(long domain, T value) {
        int size = values.size();
        int index = -Arrays.binarySearch(domains, 0, size, domain) - 1;
        if (size == domains.length) {
            domains = Arrays.copyOf(domains, size * 2);
        }
        System.arraycopy(domains, index, domains, index + 1, size - index);
        domains[index] = domain;
        values.add(index, value);
    }

    /** Adds a domain, or replaces its value. */
    public void put(long domain, T value) {
        int index = Arrays.binarySearch(domains, 0, values.size(), domain);
        if (index < 0) {
            add(domain, value);
        } else {
            values.set(index, value);
        }
    }

    public List<T> values() {
        return values;
    }

    public void clear() {
        values.clear();
    }
}
