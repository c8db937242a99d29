package io.weir.metering.internal.table;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntSupplier;

/** Gives each number the first word that has room for all of it. */
final class BitPacker {
    private static final class Filling {
        final int word;
        int used;

        Filling(int word) {
            this.word = word;
        }
    }

    private final List<Filling> words = new ArrayList<>();
    private final IntSupplier newWord;

    BitPacker(IntSupplier newWord) {
        this.newWord = newWord;
    }

    Bits place(String name, int width) {
        if (width < 1 || width > Long.SIZE) {
            throw new IllegalArgumentException(name + " must have 1 to 64 bits, but has " + width);
        }
        int at = 0;
        while (at < words.size() && words.get(at).used + width > Long.SIZE) {
            at++;
        }
        if (at == words.size()) {
            words.add(new Filling(newWord.getAsInt()));
        }
        Filling filling = words.get(at);
        filling.used += width;
        return new Bits(name, filling.word, filling.used - width, width);
    }
}
