package io.weir.metering.internal.table;

/** Where a named number lies within a word, and the rules for its values. Immutable. */
class Bits {
    /** Which word of a side or row holds it. */
    final int word;

    private final String name;
    private final int shift;

    /** The largest value; for 64 bits, all ones. */
    private final long mask;

    Bits(String name, int word, int shift, int width) {
        this.name = name;
        this.word = word;
        this.shift = shift;
        mask = -1L >>> (Long.SIZE - width);
    }

    Bits(Bits place) {
        this(place.name, place.word, place.shift, Long.bitCount(place.mask));
    }

    /** Its own bits of the word. */
    final long inPlace() {
        return mask << shift;
    }

    final long read(long packed) {
        return (packed >>> shift) & mask;
    }

    final long with(long packed, long value) {
        if ((value & ~mask) != 0) {
            throw tooWide(value);
        }
        return (packed & ~inPlace()) | value << shift;
    }

    final long plus(long packed, long amount) {
        long value = read(packed);
        long change = mask == -1 ? amount : Math.max(-value, Math.min(amount, mask - value));
        return packed + (change << shift);
    }

    private IllegalArgumentException tooWide(long value) {
        return new IllegalArgumentException(
                name + " has " + Long.bitCount(mask) + " bits, for 0 to " + mask + ", and cannot hold " + value);
    }
}
