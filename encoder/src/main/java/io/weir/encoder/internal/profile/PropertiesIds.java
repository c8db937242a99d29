package io.weir.encoder.internal.profile;

import java.util.HashSet;
import java.util.Set;

/** The commonPropertiesIds of one destination. None is assigned twice automatically, which suits every transport. */
final class PropertiesIds {
    private static final int MAX_RESERVED = 1 << 16;

    private final Set<Long> assigned = new HashSet<>();
    private final Set<Long> reserved = new HashSet<>();
    private long last;
    private boolean onlyAutomatic;

    /** The ID that is wanted if it is free, and otherwise a new one. */
    long assign(long wanted) {
        long id = onlyAutomatic ? 0 : wanted;
        while (id == 0 || reserved.contains(id) || !assigned.add(id)) {
            id = ++last;
        }
        return id;
    }

    /** Keeps an ID from being assigned; false if it has been. */
    boolean reserve(long id) {
        if (reserved.size() < MAX_RESERVED) {
            reserved.add(id);
        }
        return !assigned.contains(id);
    }

    void release(long id) {
        assigned.remove(id);
    }

    /** Forgets IDs that may still be in use. From now on only those above all of them are safe. */
    void retireAll() {
        for (long id : assigned) {
            last = Math.max(last, id);
            onlyAutomatic = true;
        }
        assigned.clear();
    }
}
