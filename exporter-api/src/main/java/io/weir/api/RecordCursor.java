package io.weir.api;

import io.weir.api.internal.ListNames;
import io.weir.api.internal.Octets;
import io.weir.api.internal.RecordView;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The state of a record in the making: its octets, its open lists, and which field is due. */
final class RecordCursor {
    /** A record may outgrow a message as long as it can be split, but not without bound. */
    static final int MAX_LENGTH = 1 << 24;

    private static final int[] NO_VALUE = {Slot.END};
    private static final int ONE_OCTET_LIMIT = 255;

    /** A record, list or block that is open, and where in it the writer stands. */
    private static final class Level {
        @Nullable
        Template template;

        int field;
        /** The index of the first octet of a list's value, or of a block's header. */
        int start;

        boolean block;
    }

    private final ListNames names = new ListNames();
    byte[] octets = new byte[2048];
    int position;

    private final Level[] levels = new Level[2 * RecordView.MAX_DEPTH + 1];
    private Level level = new Level();
    private int depth;
    private int listDepth;
    private boolean named;

    /** Between records the template stays, and no field is due. */
    private boolean open;

    private @Nullable Thread owner;
    private int[] slots = NO_VALUE;
    private int field;

    /** The field index at which the items of a list start over; out of reach at the top level. */
    private int wrapAt = -1;

    RecordCursor() {
        levels[0] = level;
    }

    @SuppressWarnings("ReferenceEquality")
    void begin(Template template) {
        if (owner != Thread.currentThread() || open) {
            adoptThread();
        }
        if (named) {
            names.clear();
            named = false;
        }
        position = 0;
        field = 0;
        open = true;
        // Storing a reference costs a GC barrier, and the template seldom changes.
        if (template != level.template) {
            enter(template, 0);
        }
    }

    private void adoptThread() {
        checkThread();
        owner = Thread.currentThread();
        if (open) {
            throw misuse("the record is still open. Call commit() or abort() before the next begin().");
        }
    }

    /** The slot of the field that is due. */
    int slot() {
        checkThread();
        return slots[field];
    }

    @SuppressWarnings("ReferenceEquality") // Threads are identities.
    void checkThread() {
        if (owner != Thread.currentThread() && owner != null) {
            throw foreignThread(owner);
        }
    }

    /** The record in the making is the owner's, and is left alone. */
    private IllegalStateException foreignThread(Thread owner) {
        return new IllegalStateException((open ? "Template " + levels[0].template + ": this" : "This")
                + " writer belongs to thread " + owner.getName() + ", but "
                + Thread.currentThread().getName()
                + " called it. Give each thread its own exporter.newWriter().");
    }

    /** Writes the low octets of a value as the whole field. */
    void putField(long value, int length) {
        put(value, length);
        advance();
    }

    /** Writes the high octets of a value as the whole field. */
    void putTop(long value, int length) {
        Octets.put64(octets(), step(length), value);
    }

    /** The array, with room for eight more octets. */
    private byte[] octets() {
        reserve(Long.BYTES);
        return octets;
    }

    /** Moves past a field, and returns where it starts. */
    private int step(int length) {
        int start = position;
        position = start + length;
        advance();
        return start;
    }

    void require(int slot, String method) {
        if (slot() != slot) {
            throw wrongType(method);
        }
    }

    void put(long value, int length) {
        reserve(Long.BYTES);
        position = Octets.putLow(octets, position, value, length);
    }

    void putTrusted(byte[] wire, int length, int fields) {
        reserve(length);
        System.arraycopy(wire, 0, octets, position, length);
        position += length;
        field += fields;
    }

    void advance() {
        int next = field + 1;
        field = next == wrapAt ? 0 : next;
    }

    void reserve(int length) {
        // In the form of the array's own bounds check, so that the two share their subtraction.
        if (position >= octets.length - (length - 1)) {
            grow(length);
        }
    }

    private void grow(int length) {
        if (length > MAX_LENGTH - position) {
            throw badValue("the record has outgrown " + MAX_LENGTH + " octets. Commit its items in several records.");
        }
        octets = Arrays.copyOf(octets, Math.min(MAX_LENGTH, Math.max(octets.length * 2, position + length)));
    }

    /** Makes room for a string, octet array or whole list as the field that is due, and returns where it goes. */
    int claim(int length) {
        int fieldLength = Slot.length(slots[field]);
        if (fieldLength == FieldSpecifier.VARIABLE_LENGTH) {
            if (length < ONE_OCTET_LIMIT && !specifier().hasLongPrefix()) {
                put(length, 1);
            } else {
                put(0xff0000, 3);
                names.putLength(octets, position - 2, length);
                named = true;
            }
            fieldLength = length;
        } else if (length > fieldLength || (length < fieldLength && Slot.kind(slots[field]) != Slot.STRING)) {
            throw badValue("the value has " + length + " octets, but the field has " + fieldLength + ".");
        }
        reserve(fieldLength);
        int start = position;
        position += fieldLength;
        Arrays.fill(octets, start + length, position, (byte) 0);
        advance();
        return start;
    }

    /** Opens the list that is due. Its items follow the template; a multi-list has none until a block is opened. */
    void openList(ListSemantic semantic, @Nullable Template items) {
        if (listDepth == RecordView.MAX_DEPTH) {
            throw misuse("lists may nest at most " + RecordView.MAX_DEPTH + " deep.");
        }
        if (Slot.length(slots[field]) == FieldSpecifier.VARIABLE_LENGTH) {
            put(0xff0000, 3);
        }
        listDepth++;
        named = true;
        push(items, false);
        put(semantic.code(), 1);
    }

    void openBlock(Template items) {
        checkThread();
        if (level.block) {
            closeBlock();
        }
        if (depth == 0 || level.template != null) {
            throw misuse("a block belongs directly in a subTemplateMultiList. Call beginMultiList() first.");
        }
        push(items, true);
        put((long) names.add(items, position) << 16, 4);
    }

    void closeList() {
        checkThread();
        if (depth == 0) {
            throw misuse("no list is open.");
        }
        if (level.block) {
            closeBlock();
        }
        int start = pop();
        int length = position - start;
        int fieldLength = Slot.length(slots[field]);
        listDepth--;
        if (fieldLength != FieldSpecifier.VARIABLE_LENGTH) {
            if (length != fieldLength) {
                throw badValue("the list has " + length + " octets, but the field has " + fieldLength + ".");
            }
        } else if (length < ONE_OCTET_LIMIT && !specifier().hasLongPrefix()) {
            octets[start - 3] = (byte) length;
            System.arraycopy(octets, start, octets, start - 2, length);
            position -= 2;
            names.move(start, -2);
        } else {
            names.putLength(octets, start - 2, length);
        }
        advance();
    }

    private void closeBlock() {
        int start = pop();
        names.putLength(octets, start + 2, position - start);
    }

    private void push(@Nullable Template items, boolean block) {
        level.field = field;
        if (levels[++depth] == null) {
            levels[depth] = new Level();
        }
        level = levels[depth];
        level.start = position;
        level.block = block;
        enter(items, 0);
    }

    private int pop() {
        if (field != 0) {
            throw misuse("the last record of the list lacks this field.");
        }
        int start = level.start;
        level = levels[--depth];
        enter(level.template, level.field);
        return start;
    }

    @SuppressWarnings("ReferenceEquality")
    private void enter(@Nullable Template template, int atField) {
        if (level.template != template) {
            level.template = template;
        }
        slots = template == null ? NO_VALUE : template.slots;
        wrapAt = depth == 0 ? -1 : slots.length - 1;
        field = atField;
    }

    /** Checks that the record is whole, closes it and returns its template. The octets stay until the next begin. */
    Template finish() {
        checkThread();
        Template template = level.template;
        if (depth > 0 || !open || template == null || slots[field] != Slot.END) {
            throw misuse(
                    depth > 0
                            ? "a list is still open. Call endList() before commit()."
                            : "the record lacks this field.");
        }
        open = false;
        return template;
    }

    void abort() {
        open = false;
        depth = 0;
        listDepth = 0;
        level = levels[0];
        enter(null, 0);
    }

    ListNames context() {
        return names;
    }

    ListNames names() {
        named = true;
        return names;
    }

    /** The field that is due. */
    FieldSpecifier specifier() {
        Template template = level.template;
        if (template == null || field == template.fields().size()) {
            throw misuse(
                    template == null ? "a value needs a block. Call beginBlock() first." : "it has no more fields.");
        }
        return template.fields().get(field);
    }

    IllegalStateException wrongType(String method) {
        return misuse("its type is " + specifier().element().type() + ", so " + method + " cannot write it.");
    }

    /** Drops the record, and says where it went wrong. */
    IllegalStateException misuse(String problem) {
        return new IllegalStateException(dropRecord(problem));
    }

    IllegalArgumentException badValue(String problem) {
        return new IllegalArgumentException(dropRecord(problem));
    }

    private String dropRecord(String problem) {
        if (!open) {
            return "No record is open. Call begin() first.";
        }
        level.field = field;
        StringBuilder where = new StringBuilder();
        for (int i = 0; i <= depth; i++) {
            Template template = levels[i].template;
            if (template != null) {
                where.append(i == 0 ? "Template " : ", in its list of ").append(template);
                int index = levels[i].field;
                if (index < template.fields().size()) {
                    where.append(", field ")
                            .append(index)
                            .append(" (")
                            .append(template.fields().get(index))
                            .append(')');
                }
            }
        }
        abort();
        return where + ": " + problem;
    }
}
