package io.weir.metering.internal.table;

import io.weir.api.internal.Octets;
import io.weir.metering.Flow;
import io.weir.metering.Series;
import io.weir.metering.StateTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** An extension's table, whose rows lie in a series. A row is its key, and then the words of its columns. */
final class SideTable implements StateTable {
    private final String name;
    private final int maxRows;
    private final SideSeries rows;
    private final Declarations declarations;
    private final List<Cell> recordColumns = new ArrayList<>();
    private final BitPacker packer = new BitPacker(this::addWord);
    private final Place cursor = new Place();
    private int rowOctets = Long.BYTES;
    private boolean lasts;

    SideTable(String name, int maxRows, SideSeries rows, Declarations declarations) {
        this.name = name;
        this.maxRows = maxRows;
        this.rows = rows;
        this.declarations = declarations;
        checkSize();
    }

    private int addWord() {
        rowOctets += Long.BYTES;
        checkSize();
        return rowOctets / Long.BYTES - 1;
    }

    private void checkSize() {
        if (maxRows < 1 || maxRows > Series.MAX_LENGTH / rowOctets) {
            throw new IllegalArgumentException(name + " can have 1 to " + Series.MAX_LENGTH / rowOctets + " rows of "
                    + rowOctets + " octets, but not " + maxRows);
        }
    }

    @Override
    public Column column(String column, int bits) {
        Cell cell = declare(column, bits);
        recordColumns.add(cell);
        return cell;
    }

    @Override
    public Column lastingColumn(String column, int bits) {
        Cell cell = declare(column, bits);
        if (!lasts) {
            lasts = true;
            declarations.makeLasting(this, rows.word());
        }
        return cell;
    }

    private Cell declare(String column, int bits) {
        declarations.checkOpen();
        return new Cell(packer.place(name + "." + column, bits));
    }

    /** Clears the columns that end with a record, in rows that outlast it. */
    void endRecord(Flow flow) {
        for (int row = size(flow) - 1; row >= 0; row--) {
            for (int i = 0; i < recordColumns.size(); i++) {
                recordColumns.get(i).set(flow, row, 0);
            }
        }
    }

    @Override
    public int size(Flow flow) {
        return rows.length(flow) / rowOctets;
    }

    @Override
    public boolean isFull(Flow flow) {
        return rows.length(flow) == maxRows * rowOctets;
    }

    @Override
    public int find(Flow flow, long key) {
        return Math.max(NO_ROW, search(flow, key));
    }

    @Override
    public int findOrAdd(Flow flow, long key) {
        int row = search(flow, key);
        if (row >= 0) {
            return row;
        }
        return isFull(flow) ? NO_ROW : insert(flow, ~row, key);
    }

    /** The row with this key, or the complement of where it belongs. */
    private int search(Flow flow, long key) {
        int low = 0;
        int high = size(flow) - 1;
        if (high < 0) {
            return ~0;
        }
        byte[] page = rows.page(flow);
        int first = rows.at(flow, 0, rowOctets);
        // The last row is tried first, which settles it where keys are times.
        for (int probe = high; low <= high; probe = (low + high) >>> 1) {
            long found = Octets.i64(page, first + probe * rowOctets);
            if (found == key) {
                return probe;
            } else if (found < key) {
                low = probe + 1;
            } else {
                high = probe - 1;
            }
        }
        return ~low;
    }

    private int insert(Flow flow, int row, long key) {
        int behind = rows.extend(flow, rowOctets) - row * rowOctets;
        byte[] page = rows.page(flow);
        int at = rows.at(flow, row * rowOctets, rowOctets);
        System.arraycopy(page, at, page, at + rowOctets, behind);
        Arrays.fill(page, at, at + rowOctets, (byte) 0);
        Octets.put64(page, at, key);
        return row;
    }

    @Override
    public long key(Flow flow, int row) {
        return rows.getLong(flow, offsetOf(flow, row));
    }

    @Override
    public Cursor at(Flow flow, int row) {
        cursor.at = rows.at(flow, offsetOf(flow, row), rowOctets);
        cursor.page = rows.page(flow);
        return cursor;
    }

    @Override
    public void remove(Flow flow, int row) {
        int offset = offsetOf(flow, row);
        int length = rows.length(flow) - rowOctets;
        int at = rows.at(flow, offset, rowOctets);
        System.arraycopy(rows.page(flow), at + rowOctets, rows.page(flow), at, length - offset);
        rows.setLength(flow, length);
    }

    private int offsetOf(Flow flow, int row) {
        if (row < 0 || (long) row * rowOctets >= rows.length(flow)) {
            throw noSuchRow(flow, row);
        }
        return row * rowOctets;
    }

    private IndexOutOfBoundsException noSuchRow(Flow flow, int row) {
        return new IndexOutOfBoundsException(name + " has " + size(flow) + " rows in this flow, and no row " + row);
    }

    private static final class Place implements Cursor {
        byte[] page = {};
        int at;
    }

    private final class Cell extends Bits implements Column {
        Cell(Bits place) {
            super(place);
        }

        private int at(Flow flow, int row) {
            return rows.at(flow, offsetOf(flow, row) + word * Long.BYTES, Long.BYTES);
        }

        @Override
        public long get(Flow flow, int row) {
            int at = at(flow, row);
            return read(Octets.i64(rows.page(flow), at));
        }

        @Override
        public void set(Flow flow, int row, long value) {
            int at = at(flow, row);
            byte[] page = rows.page(flow);
            Octets.put64(page, at, with(Octets.i64(page, at), value));
        }

        @Override
        public void add(Flow flow, int row, long amount) {
            int at = at(flow, row);
            byte[] page = rows.page(flow);
            Octets.put64(page, at, plus(Octets.i64(page, at), amount));
        }

        @Override
        public long get(Cursor row) {
            Place place = (Place) row;
            return read(Octets.i64(place.page, place.at + word * Long.BYTES));
        }

        @Override
        public void set(Cursor row, long value) {
            Place place = (Place) row;
            int at = place.at + word * Long.BYTES;
            Octets.put64(place.page, at, with(Octets.i64(place.page, at), value));
        }

        @Override
        public void add(Cursor row, long amount) {
            Place place = (Place) row;
            int at = place.at + word * Long.BYTES;
            Octets.put64(place.page, at, plus(Octets.i64(place.page, at), amount));
        }
    }
}
