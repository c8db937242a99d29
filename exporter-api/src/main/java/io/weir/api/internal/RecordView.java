package io.weir.api.internal;

import io.weir.api.DataRecord;
import io.weir.api.DataType;
import io.weir.api.Exporter;
import io.weir.api.FieldSpecifier;
import io.weir.api.InformationElement;
import io.weir.api.Template;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The one implementation of {@link DataRecord}: a flyweight over octets in wire format. */
public final class RecordView implements DataRecord {
    /** How deep lists may nest. */
    public static final int MAX_DEPTH = 64;

    private static final byte[] NOTHING = {};
    private static final long UNDATED = Long.MIN_VALUE;

    /** Bounds the cursors of one record and its items, whatever the input. Beyond that, a view's lists share one. */
    private static final int MAX_CURSORS = 256;

    private static final ListView[] NO_CURSORS = {};

    private final int depth;

    /** The record that this is an item of, at any depth, or itself. */
    private final RecordView root;

    private @Nullable ListView[] cursors = NO_CURSORS;
    private int cursorCount;

    /** Whether the call that it was lent to has returned. Only the root's counts. */
    private boolean returned;

    private @Nullable Template template;
    private @Nullable Layout layout;
    private @Nullable ListContext context;
    private @Nullable ListView list;
    private byte[] array = NOTHING;
    private int start;
    private int end;
    private long domain;
    private boolean whole;
    private long exportMillis = UNDATED;

    /** Start and end of each value from the first of variable length on. */
    private int[] bounds = new int[0];

    public RecordView() {
        depth = 0;
        root = this;
    }

    private RecordView(RecordView owner) {
        depth = owner.depth + 1;
        root = owner.root;
    }

    public static RecordView of(DataRecord record) {
        if (record instanceof RecordView view) {
            return view;
        }
        throw new IllegalArgumentException("records come from a RecordWriter or a reader, not " + record.getClass());
    }

    /**
     * Points at the record that starts here and finds its {@link #end}. Lists are checked only by {@link #visitLists}.
     *
     * @throws MalformedRecordException if it runs past the limit
     */
    public RecordView wrap(Template template, byte[] array, int start, int limit, ListContext context, long domain) {
        if (template != this.template) {
            this.template = template;
            layout = Layout.of(template);
        }
        // Storing a reference costs a GC barrier, and these two seldom change.
        if (array != this.array || context != this.context) {
            this.array = array;
            this.context = context;
        }
        this.start = start;
        this.domain = domain;
        whole = false;
        returned = false;
        Layout fields = layout();
        end = start + fields.offsets[fields.fixedCount];
        if (!fields.isFixedLength()) {
            findValues(fields, limit);
        }
        if (end > limit) {
            throw overrun();
        }
        return this;
    }

    /** Points at all that a writer has written, whose lists need neither a check nor a walk. */
    public RecordView wrapWhole(Template template, byte[] array, int length, ListNames names, long domain) {
        wrap(template, array, 0, length, names, domain);
        whole = true;
        return this;
    }

    /** Exports this, and from then on refuses to be read until it is wrapped again. */
    public boolean lendTo(Exporter exporter) {
        try {
            return exporter.export(this);
        } finally {
            takeBack();
        }
    }

    /** Has whoever kept this view, or one of its lists or items, fail instead of reading another record's octets. */
    public void takeBack() {
        returned = true;
    }

    void requireLent() {
        if (root.returned) {
            throw keptTooLong();
        }
    }

    private static IllegalStateException keptTooLong() {
        return new IllegalStateException("a record and its lists are borrowed, and valid only until export() returns."
                + " Keep record.copy(), or take flows as values with FlowRecord.to(list::add).");
    }

    /** Makes this the same values in another domain, under a template with the same fields. */
    public RecordView relabel(Template twin, long domain) {
        if (twin != template) {
            template = twin;
            layout = Layout.of(twin);
        }
        this.domain = domain;
        return this;
    }

    /** States the export time of the message that this and the next records came in. */
    public void exportedAt(long epochMillis) {
        exportMillis = epochMillis;
    }

    /** Gives this the export time of the record from which a stage has made it. */
    public void exportedWith(RecordView source) {
        exportMillis = source.exportMillis;
    }

    /** When the record was sent by its exporter's own clock, which may be far from ours; or else the given time. */
    public long exportMillis(long otherwise) {
        return exportMillis == UNDATED ? otherwise : exportMillis;
    }

    /** Exactly what the lists name and where, or null if only {@link #visitLists} can tell. */
    public @Nullable ListNames names() {
        return whole ? (ListNames) context : null;
    }

    private void findValues(Layout fields, int limit) {
        if (bounds.length < fields.lengths.length * 2) {
            bounds = new int[fields.lengths.length * 2];
        }
        int at = end;
        for (int i = fields.fixedCount; i < fields.lengths.length; i++) {
            int length = fields.lengths[i];
            if (at > limit - (length == FieldSpecifier.VARIABLE_LENGTH ? 1 : length)) {
                throw overrun();
            }
            if (length == FieldSpecifier.VARIABLE_LENGTH) {
                length = Octets.u8(array, at++);
                if (length == 255) {
                    if (at > limit - 2) {
                        throw overrun();
                    }
                    length = lengthAt(at);
                    at += 2;
                }
            }
            bounds[i * 2] = at;
            at += length;
            bounds[i * 2 + 1] = at;
        }
        end = at;
    }

    int lengthAt(int position) {
        int length = Octets.u16(array, position);
        return length == 0xffff ? context().longLength(position) : length;
    }

    private MalformedRecordException overrun() {
        return new MalformedRecordException(
                "a record of template " + template + " runs past the end of its " + (depth == 0 ? "set" : "list"));
    }

    /**
     * Walks all lists, at any depth.
     *
     * @throws MalformedRecordException if one is damaged or nests too deep
     */
    public void visitLists(ListVisitor visitor) {
        Layout fields = layout();
        if (fields.hasLists()) {
            for (int i = 0; i < fields.types.length; i++) {
                if (fields.types[i].isList()) {
                    open(sharedCursor(), i).visit(visitor);
                }
            }
        }
    }

    public byte[] array() {
        return array;
    }

    /** The index in the array of the record's first octet. */
    public int start() {
        return start;
    }

    /** The index in the array just past the record. */
    public int end() {
        return end;
    }

    /** The index in the array of a field's value, after any length prefix. */
    public int offset(int field) {
        Layout fields = layout();
        Objects.checkIndex(field, fields.lengths.length);
        return field < fields.fixedCount ? start + fields.offsets[field] : bounds[field * 2];
    }

    /** The index in the array of a field's length prefix, or of its value if it has none. */
    public int fieldStart(int field) {
        return field == 0 ? start : fieldEnd(field - 1);
    }

    /** The index in the array just past a field. */
    public int fieldEnd(int field) {
        return offset(field) + length(field);
    }

    public Layout layout() {
        return Objects.requireNonNull(layout);
    }

    public ListContext context() {
        return Objects.requireNonNull(context);
    }

    @Override
    public Template template() {
        requireLent();
        return Objects.requireNonNull(template);
    }

    @Override
    public long domain() {
        requireLent();
        return domain;
    }

    @Override
    public int length(int field) {
        requireLent();
        int length = layout().lengths[field];
        return length == FieldSpecifier.VARIABLE_LENGTH ? bounds[field * 2 + 1] - bounds[field * 2] : length;
    }

    @Override
    public long unsigned(int field) {
        DataType type = type(field);
        require((type.isUnsigned() || type == DataType.MAC_ADDRESS) && length(field) <= Long.BYTES, field, "unsigned");
        return bits(field);
    }

    @Override
    public long signed(int field) {
        require(type(field).isSigned(), field, "signed");
        int shift = Long.SIZE - Byte.SIZE * length(field);
        return bits(field) << shift >> shift;
    }

    @Override
    public double floating(int field) {
        require(type(field) == DataType.FLOAT32 || type(field) == DataType.FLOAT64, field, "floating");
        long bits = bits(field);
        return length(field) == Float.BYTES ? Float.intBitsToFloat((int) bits) : Double.longBitsToDouble(bits);
    }

    @Override
    public boolean bool(int field) {
        require(type(field) == DataType.BOOLEAN, field, "bool");
        return bits(field) == 1;
    }

    @Override
    public int ipv4(int field) {
        require(type(field) == DataType.IPV4_ADDRESS, field, "ipv4");
        return (int) bits(field);
    }

    @Override
    public long ipv6High(int field) {
        require(type(field) == DataType.IPV6_ADDRESS, field, "ipv6High");
        return Octets.i64(array, offset(field));
    }

    @Override
    public long ipv6Low(int field) {
        require(type(field) == DataType.IPV6_ADDRESS, field, "ipv6Low");
        return Octets.i64(array, offset(field) + Long.BYTES);
    }

    @Override
    public InetAddress address(int field) {
        require(type(field) == DataType.IPV4_ADDRESS || type(field) == DataType.IPV6_ADDRESS, field, "address");
        return addressOf(octets(field));
    }

    /** The address of 4 or 16 octets. */
    public static InetAddress addressOf(byte[] octets) {
        try {
            // InetAddress would turn an IPv4-mapped address into IPv4.
            return octets.length == 4 ? InetAddress.getByAddress(octets) : Inet6Address.getByAddress(null, octets, -1);
        } catch (UnknownHostException e) {
            throw new IllegalStateException(e);
        }
    }

    @Override
    public long epochMillis(int field) {
        return type(field) == DataType.DATE_TIME_MILLISECONDS ? bits(field) : epochNanos(field) / 1_000_000;
    }

    @Override
    public long epochNanos(int field) {
        return switch (type(field)) {
            case DATE_TIME_SECONDS -> bits(field) * 1_000_000_000;
            case DATE_TIME_MILLISECONDS ->
                Long.compareUnsigned(bits(field), Long.MAX_VALUE / 1_000_000) > 0
                        ? Long.MAX_VALUE
                        : bits(field) * 1_000_000;
            case DATE_TIME_MICROSECONDS -> NtpTime.microsToEpochNanos(bits(field));
            case DATE_TIME_NANOSECONDS -> NtpTime.nanosToEpochNanos(bits(field));
            default -> throw wrongType(field, "a time");
        };
    }

    @Override
    public String string(int field) {
        require(type(field) == DataType.STRING, field, "string");
        int offset = offset(field);
        int length = length(field);
        if (layout().lengths[field] != FieldSpecifier.VARIABLE_LENGTH) {
            while (length > 0 && array[offset + length - 1] == 0) {
                length--;
            }
        }
        return new String(array, offset, length, StandardCharsets.UTF_8);
    }

    @Override
    public byte[] octets(int field) {
        return Arrays.copyOfRange(array, offset(field), offset(field) + length(field));
    }

    @Override
    public ListView list(int field) {
        require(type(field).isList(), field, "a list");
        return open(cursorOf(field), field);
    }

    /** Whether a list's items have the element. It moves no cursor that {@link #list} has given out. */
    public boolean listHolds(int field, InformationElement element) {
        for (ListView blocks = open(sharedCursor(), field); blocks.nextBlock(); ) {
            Template items = blocks.template();
            if (items != null && items.indexOf(element) >= 0) {
                return true;
            }
        }
        return false;
    }

    private ListView open(ListView cursor, int field) {
        return cursor.open(type(field), offset(field), offset(field) + length(field));
    }

    private ListView cursorOf(int field) {
        ListView cursor = field < cursors.length ? cursors[field] : null;
        return cursor != null ? cursor : addCursor(field);
    }

    private ListView addCursor(int field) {
        if (field >= MAX_CURSORS || root.cursorCount == MAX_CURSORS) {
            return sharedCursor();
        }
        ListView cursor = newCursor();
        root.cursorCount++;
        cursors = Arrays.copyOf(cursors, Math.max(cursors.length, field + 1));
        cursors[field] = cursor;
        return cursor;
    }

    private ListView sharedCursor() {
        if (list == null) {
            list = newCursor();
        }
        return list;
    }

    private ListView newCursor() {
        if (depth == MAX_DEPTH) {
            throw new MalformedRecordException("lists nest more than " + MAX_DEPTH + " deep");
        }
        return new ListView(this, new RecordView(this));
    }

    @Override
    public RecordView copy() {
        // A view of its own, as the walk moves the cursors, and a kept record may be copied by several threads.
        RecordView source = new RecordView().wrap(template(), array, start, end, context(), domain);
        byte[] octets = Arrays.copyOfRange(array, start, end);
        FrozenContext names = new FrozenContext().of(source);
        RecordView copy = new RecordView().wrap(template(), octets, 0, octets.length, names, domain);
        copy.exportMillis = exportMillis;
        return copy;
    }

    @Override
    public String toString() {
        return template == null ? "{}" : RecordText.of(this);
    }

    private DataType type(int field) {
        requireLent();
        if (field < 0) {
            throw new IndexOutOfBoundsException("template " + template + " has no such field: index " + field);
        }
        return layout().types[field];
    }

    private long bits(int field) {
        return Octets.unsigned(array, offset(field), length(field));
    }

    private void require(boolean holds, int field, String wanted) {
        if (!holds) {
            throw wrongType(field, wanted);
        }
    }

    private IllegalArgumentException wrongType(int field, String wanted) {
        return new IllegalArgumentException("Template " + template + ", field " + field + " ("
                + template().fields().get(field) + "): a value of type " + type(field) + " cannot be read as "
                + wanted);
    }
}
