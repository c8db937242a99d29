package io.weir.cli.sum;

/** Takes a borrowed {@linkplain SumRows row}, whose key lies from {@code row} up to {@code sums}. */
interface SumVisitor {
    void onRow(long[] rows, int row, int sums);
}
