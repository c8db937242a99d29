package io.weir.cli.sum;

import io.weir.api.internal.Octets;

/**
 * The form of a key and its sums: a row of words. The first has the key's length and its first four octets, the next ones
 * the rest of the key, and the last ones the sums.
 */
final class SumRows {
    private static final int FIRST_OCTETS = Integer.BYTES;

    private SumRows() {}

    /** The words that a key of so many octets takes. */
    static int keyWords(int length) {
        return (length + FIRST_OCTETS + Long.BYTES - 1) / Long.BYTES;
    }

    static int keyWords(long[] rows, int row) {
        return keyWords(keyLength(rows, row));
    }

    /** Writes a key of at least one octet, and returns where its sums belong. */
    static int putKey(byte[] key, int length, long[] rows, int row) {
        int word = row;
        rows[word++] = (long) length << Integer.SIZE | Octets.unsigned(key, 0, Math.min(FIRST_OCTETS, length));
        for (int at = FIRST_OCTETS; at < length; at += Long.BYTES) {
            rows[word++] = Octets.unsigned(key, at, Math.min(Long.BYTES, length - at));
        }
        return word;
    }

    static byte[] key(long[] rows, int row) {
        byte[] key = new byte[keyLength(rows, row)];
        for (int word = 0, start = 0; start < key.length; word++) {
            int end = Math.min(key.length, FIRST_OCTETS + word * Long.BYTES);
            for (; start < end; start++) {
                key[start] = (byte) (rows[row + word] >>> ((end - 1 - start) * Byte.SIZE));
            }
        }
        return key;
    }

    private static int keyLength(long[] rows, int row) {
        return (int) (rows[row] >>> Integer.SIZE);
    }
}
