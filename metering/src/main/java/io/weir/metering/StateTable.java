package io.weir.metering;

/**
 * Rows that an extension keeps for each direction of each flow, such as one for each stream or port. A row has a key and
 * named columns, and a flow pays only for the rows that it has. They are numbered from 0 in the order of their keys, so
 * adding or removing one renumbers those behind it.
 *
 * <p>Rows end with each record, unless the table has a {@link #lastingColumn}. It belongs to the extension's thread.
 * Only Weir implements it.
 */
public interface StateTable {
    /** Stands for a row that is not there. */
    int NO_ROW = -1;

    /** A number in each row, with the rules of a {@link StateField}. Row numbers are checked. */
    interface Column {
        long get(Flow flow, int row);

        void set(Flow flow, int row, long value);

        void add(Flow flow, int row, long amount);

        long get(Cursor row);

        void set(Cursor row, long value);

        void add(Cursor row, long amount);
    }

    /** A row that has been looked up once, for the use of many columns. See {@link #at}. */
    interface Cursor {}

    /** Declares 1 to 64 bits that are 0 in a new row, and at the start of each record. */
    Column column(String name, int bits);

    /** Declares 1 to 64 bits that are 0 in a new row, and carry over with it into the flow's next record. */
    Column lastingColumn(String name, int bits);

    int size(Flow flow);

    /** Whether no row can be added. */
    boolean isFull(Flow flow);

    /** The row with this key, or {@link #NO_ROW}. The highest key is found fastest. */
    int find(Flow flow, long key);

    /** The row with this key, which is added if it is new; or {@link #NO_ROW} if the table is full. */
    int findOrAdd(Flow flow, long key);

    long key(Flow flow, int row);

    /**
     * Points the table's one cursor at a row. It is borrowed: valid until the table is next asked for it, gains or loses
     * a row, or the extension's call returns.
     */
    Cursor at(Flow flow, int row);

    void remove(Flow flow, int row);
}
