package io.weir.api.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** A map whose look-ups do not allocate. Its hash is seeded, as the keys come from the network. */
public final class LongMap<V> {
    private static final long MULTIPLIER = ThreadLocalRandom.current().nextLong() | 1;

    private long[] keys = new long[4];
    private @Nullable Object[] values = new Object[4];
    private int size;

    public int size() {
        return size;
    }

    public @Nullable V get(long key) {
        return valueAt(find(key));
    }

    public void put(long key, V value) {
        if (size * 2 >= keys.length) {
            grow();
        }
        int slot = find(key);
        size += values[slot] == null ? 1 : 0;
        keys[slot] = key;
        values[slot] = value;
    }

    public @Nullable V remove(long key) {
        int hole = find(key);
        V removed = valueAt(hole);
        if (removed != null) {
            int mask = keys.length - 1;
            for (int slot = (hole + 1) & mask; values[slot] != null; slot = (slot + 1) & mask) {
                if (((slot - home(keys[slot])) & mask) >= ((slot - hole) & mask)) {
                    keys[hole] = keys[slot];
                    values[hole] = values[slot];
                    hole = slot;
                }
            }
            values[hole] = null;
            size--;
        }
        return removed;
    }

    public void clear() {
        keys = new long[4];
        values = new Object[4];
        size = 0;
    }

    /** A copy of the values, in no particular order. */
    public List<V> values() {
        List<V> all = new ArrayList<>(size);
        for (int slot = 0; slot < values.length; slot++) {
            V value = valueAt(slot);
            if (value != null) {
                all.add(value);
            }
        }
        return all;
    }

    private int home(long key) {
        long mixed = key * MULTIPLIER;
        return (int) (((mixed ^ (mixed >>> 32)) * 0x9e3779b97f4a7c15L) >>> 33) & (keys.length - 1);
    }

    private int find(long key) {
        int slot = home(key);
        while (values[slot] != null && keys[slot] != key) {
            slot = (slot + 1) & (keys.length - 1);
        }
        return slot;
    }

    private void grow() {
        long[] oldKeys = keys;
        @Nullable Object[] oldValues = values;
        keys = new long[oldKeys.length * 2];
        values = new Object[oldKeys.length * 2];
        for (int i = 0; i < oldKeys.length; i++) {
            if (oldValues[i] != null) {
                int slot = find(oldKeys[i]);
                keys[slot] = oldKeys[i];
                values[slot] = oldValues[i];
            }
        }
    }

    @SuppressWarnings("unchecked") // Only put() stores values.
    private @Nullable V valueAt(int slot) {
        return (V) values[slot];
    }
}
