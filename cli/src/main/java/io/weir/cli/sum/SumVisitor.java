package io.weir.cli.sum;

/** Takes a key and its sums, both borrowed. */
interface SumVisitor {
    void onSums(byte[] array, int keyOffset, int keyLength, long[] sums);
}
