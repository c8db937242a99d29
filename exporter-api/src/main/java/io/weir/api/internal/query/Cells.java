package io.weir.api.internal.query;

import io.weir.api.DataType;
import io.weir.api.FieldSpecifier;
import io.weir.api.internal.Octets;
import io.weir.api.internal.RecordView;
import java.util.Arrays;
import java.util.Objects;

/**
 * The values that one flow has in some columns: written once, then read in order. Equal values have equal octets,
 * whatever length the exporter gave them, so a run of cells is also a key to sum by.
 *
 * <p>A cell is a mark that says whether it is a list, its values, and an end mark. A value is its type's code, two octets
 * of length, and its content. An address with one octet more is a prefix, whose length is that octet.
 */
public final class Cells {
    private static final byte SINGLE = -1;
    private static final byte LIST = -2;
    private static final byte END = -3;
    private static final int VALUE_HEADER = 3;
    private static final DataType[] TYPES = new DataType[Byte.MAX_VALUE];

    static {
        for (DataType type : DataType.values()) {
            TYPES[type.code()] = type;
        }
    }

    private byte[] array = new byte[128];
    private int size;
    private int cell;
    private int value;
    private int next;

    public Cells clear() {
        size = 0;
        next = 0;
        return this;
    }

    /** Replaces the content by cells that were stored elsewhere. */
    public Cells load(byte[] stored, int offset, int length) {
        clear().reserve(length);
        System.arraycopy(stored, offset, array, 0, length);
        size = length;
        return this;
    }

    public byte[] array() {
        return array;
    }

    public int size() {
        return size;
    }

    public void beginCell() {
        reserve(1);
        cell = size;
        array[size++] = SINGLE;
    }

    void markAsList() {
        array[cell] = LIST;
    }

    public void endCell() {
        reserve(1);
        array[size++] = END;
    }

    /** Adds a field that is no list. */
    void add(RecordView record, int field) {
        FieldSpecifier specifier = record.template().fields().get(field);
        DataType type = specifier.element().type();
        int length = record.length(field);
        if (type.isUnsigned() && length <= Long.BYTES) {
            add(DataType.UNSIGNED64, Octets.unsigned(record.array(), record.offset(field), length));
        } else if (type.isSigned()) {
            add(DataType.SIGNED64, record.signed(field));
        } else {
            int offset = record.offset(field);
            boolean padded = type == DataType.STRING && specifier.length() != FieldSpecifier.VARIABLE_LENGTH;
            while (padded && length > 0 && record.array()[offset + length - 1] == 0) {
                length--;
            }
            add(type, record.array(), offset, length);
        }
    }

    /** Adds a value of eight octets. */
    public void add(DataType type, long bits) {
        int at = beginValue(type, Long.BYTES);
        Octets.put64(array, at, bits);
    }

    public void add(DataType type, byte[] source, int offset, int length) {
        int at = beginValue(type, length);
        System.arraycopy(source, offset, array, at, length);
    }

    /** Turns the address that was added last into a prefix of at most so many bits. */
    void mask(int bits) {
        int octets = type().length();
        int kept = Math.min(bits, prefixLength());
        for (int i = kept / Byte.SIZE; i < octets; i++) {
            array[offset() + i] &= (byte) (0xff00 >> Math.max(0, kept - i * Byte.SIZE));
        }
        Octets.put16(array, value + 1, octets + 1);
        size = offset() + octets;
        reserve(1);
        array[size++] = (byte) kept;
    }

    private int beginValue(DataType type, int length) {
        reserve(VALUE_HEADER + length);
        value = size;
        array[value] = (byte) type.code();
        Octets.put16(array, value + 1, length);
        size += VALUE_HEADER + length;
        return value + VALUE_HEADER;
    }

    private void reserve(int length) {
        // A word to spare lets a hash read whole words.
        if (size + length + Long.BYTES > array.length) {
            array = Arrays.copyOf(array, 2 * (size + length + Long.BYTES));
        }
    }

    /** Moves to the next cell, before its first value. */
    public boolean nextCell() {
        if (next > 0) {
            while (array[next] != END) {
                nextValue();
            }
            if (next + 1 == size) {
                return false;
            }
            next++;
        }
        cell = next++;
        return cell < size;
    }

    public boolean isList() {
        return array[cell] == LIST;
    }

    /** Whether the flow has nothing in this column, not even an empty list. */
    public boolean isAbsent() {
        return array[cell] == SINGLE && array[cell + 1] == END;
    }

    /** Whether some value of the cell is a string. */
    public boolean hasText() {
        int at = cell + 1;
        while (array[at] != END && array[at] != DataType.STRING.code()) {
            at += VALUE_HEADER + Octets.u16(array, at + 1);
        }
        return array[at] != END;
    }

    public boolean nextValue() {
        if (array[next] == END) {
            return false;
        }
        value = next;
        next = offset() + length();
        return true;
    }

    /** The current value's type, where all integers of up to 64 bits have 64. */
    public DataType type() {
        return Objects.requireNonNull(TYPES[array[value]]);
    }

    public int offset() {
        return value + VALUE_HEADER;
    }

    public int length() {
        return Octets.u16(array, value + 1);
    }

    /** The current value, if it has one to eight octets. */
    public long bits() {
        return Octets.unsigned(array, offset(), length());
    }

    /** Moves to the next cell and gives its first value, if that is an unsigned number or a time in milliseconds. */
    public long nextNumber(long otherwise) {
        boolean has = nextCell() && nextValue();
        return has && (type() == DataType.UNSIGNED64 || type() == DataType.DATE_TIME_MILLISECONDS) ? bits() : otherwise;
    }

    public boolean isAddress() {
        return type() == DataType.IPV4_ADDRESS || type() == DataType.IPV6_ADDRESS;
    }

    public boolean isPrefix() {
        return isAddress() && length() > type().length();
    }

    /** The bits that count of the current address: all of them, unless it is a prefix. */
    public int prefixLength() {
        return isPrefix() ? Octets.u8(array, offset() + length() - 1) : length() * Byte.SIZE;
    }
}
