package io.weir.api;

import io.weir.api.internal.NtpTime;
import io.weir.api.internal.Octets;
import io.weir.api.internal.RecordView;
import io.weir.api.internal.TrustedFields;
import io.weir.api.internal.Utf8;
import java.net.InetAddress;
import java.util.Arrays;
import java.util.Objects;

/**
 * Writes records value by value, in wire order, without allocating. It works out every length.
 *
 * <pre>{@code
 * out.begin(template).ipv4(source).beginBasicList(ListSemantic.ALL_OF, Iana.EGRESS_INTERFACE);
 * out.unsigned(1).unsigned(4).endList().commit();
 * }</pre>
 *
 * <p>A mistake throws at once and names the template and field. The record then leaves no trace, and the next can
 * begin. A writer belongs to the thread that begins its first record; get one from {@link Exporter#newWriter}.
 */
public final class RecordWriter {
    private static final long NANOS_PER_MILLI = 1_000_000;

    private final Exporter exporter;
    private final RecordCursor cursor = new RecordCursor();
    private final ListCopier copier = new ListCopier(cursor);
    private final RecordView record = new RecordView();
    private long domain = 1;

    static {
        TrustedFields.accessWith((writer, octets, length, fields) -> writer.cursor.putTrusted(octets, length, fields));
    }

    RecordWriter(Exporter exporter) {
        this.exporter = exporter;
    }

    /** Sets the observation domain of the records committed from now on. The default is 1. */
    public RecordWriter domain(long observationDomainId) {
        cursor.checkThread();
        if (observationDomainId >>> Integer.SIZE != 0) {
            throw new IllegalArgumentException("an observation domain ID has 32 bits, but was " + observationDomainId);
        }
        domain = observationDomainId;
        return this;
    }

    /** Begins a record. */
    public RecordWriter begin(Template template) {
        cursor.begin(Objects.requireNonNull(template, "template"));
        return this;
    }

    /** Writes an unsigned integer. In a field of eight octets or more, a negative value stands for 2^63 and above. */
    public RecordWriter unsigned(long value) {
        int slot = cursor.slot();
        return Slot.holdsUnsigned(slot, value) ? putUnsigned(value, slot) : wideUnsigned(slot, value);
    }

    // The frequent calls, and all that they call, keep within the 35 bytes of code that the JIT inlines everywhere.
    private RecordWriter putUnsigned(long value, int slot) {
        cursor.putTop(value << slot, Slot.unsignedLength(slot));
        return this;
    }

    private RecordWriter putWhole(long value) {
        cursor.putTop(value, Long.BYTES);
        return this;
    }

    private RecordWriter wideUnsigned(int slot, long value) {
        if (Slot.kind(slot) == Slot.UNSIGNED) {
            throw tooWide(value, Slot.length(slot));
        }
        int length = expect(slot, Slot.WIDE_UNSIGNED, "unsigned()");
        Octets.put64(zeros(length), cursor.position - Long.BYTES, value);
        return this;
    }

    public RecordWriter signed(long value) {
        int length = expect(cursor.slot(), Slot.SIGNED, "signed()");
        int shift = Long.SIZE - Byte.SIZE * length;
        if (value << shift >> shift != value) {
            throw tooWide(value, length);
        }
        cursor.putField(value, length);
        return this;
    }

    /** Writes a float of either size. In four octets it loses precision, but must not overflow. */
    public RecordWriter floating(double value) {
        if (expect(cursor.slot(), Slot.FLOAT, "floating()") == Double.BYTES) {
            cursor.putField(Double.doubleToRawLongBits(value), Double.BYTES);
        } else if (Float.isInfinite((float) value) && Double.isFinite(value)) {
            throw cursor.badValue(value + " does not fit in a float32.");
        } else {
            cursor.putField(Float.floatToRawIntBits((float) value), Float.BYTES);
        }
        return this;
    }

    public RecordWriter bool(boolean value) {
        cursor.putField(value ? 1 : 2, expect(cursor.slot(), Slot.BOOLEAN, "bool()"));
        return this;
    }

    /** Writes a MAC address from the low 48 bits. */
    public RecordWriter macAddress(long address) {
        int length = expect(cursor.slot(), Slot.MAC, "macAddress()");
        if (address >>> (Byte.SIZE * length) != 0) {
            throw tooWide(address, length);
        }
        cursor.putField(address, length);
        return this;
    }

    public RecordWriter ipv4(int address) {
        cursor.require(Slot.IPV4 | Integer.BYTES, "ipv4()");
        cursor.putTop((long) address << Integer.SIZE, Integer.BYTES);
        return this;
    }

    /** Writes an IPv6 address from its first and last 64 bits. */
    public RecordWriter ipv6(long high, long low) {
        expect(cursor.slot(), Slot.IPV6, "ipv6()");
        cursor.put(high, Long.BYTES);
        cursor.putField(low, Long.BYTES);
        return this;
    }

    /** Writes an address of the field's version. This is the one call that allocates. */
    public RecordWriter address(InetAddress address) {
        byte[] octets = present(address).getAddress();
        return octets.length == Integer.BYTES
                ? ipv4((int) Octets.u32(octets, 0))
                : ipv6(Octets.i64(octets, 0), Octets.i64(octets, Long.BYTES));
    }

    /** Writes a time of any resolution from milliseconds since 1970. */
    public RecordWriter epochMillis(long millis) {
        return isDue(Slot.MILLISECONDS, millis) ? putWhole(millis) : convertMillis(millis);
    }

    private boolean isDue(int timeKind, long time) {
        return cursor.slot() == (timeKind | Long.BYTES) && time >= 0;
    }

    private RecordWriter convertMillis(long millis) {
        boolean fits = millis >= 0 && millis <= Long.MAX_VALUE / NANOS_PER_MILLI;
        return epochNanos(fits ? millis * NANOS_PER_MILLI : -1);
    }

    /** Writes a time of any resolution from nanoseconds since 1970, cutting off what is finer than the field. */
    public RecordWriter epochNanos(long nanos) {
        return isDue(Slot.MICROSECONDS, nanos) ? putWhole(NtpTime.ofMicros(nanos)) : convertNanos(nanos);
    }

    private RecordWriter convertNanos(long nanos) {
        int slot = cursor.slot();
        int kind = Slot.kind(slot);
        long value = 0;
        if (kind == Slot.NANOSECONDS) {
            value = NtpTime.ofNanos(nanos);
        } else if (kind == Slot.MILLISECONDS) {
            value = nanos / NANOS_PER_MILLI;
        } else if (kind != Slot.MICROSECONDS) {
            expect(slot, Slot.SECONDS, "a time");
            value = nanos / (1000 * NANOS_PER_MILLI);
        }
        if (nanos < 0) {
            throw cursor.badValue("the time does not lie between 1970 and 2262.");
        }
        cursor.putField(value, Slot.length(slot));
        return this;
    }

    /** Writes a string as UTF-8. A field of fixed length is filled up with zeros. */
    public RecordWriter string(CharSequence text) {
        expect(cursor.slot(), Slot.STRING, "string()");
        int length = Utf8.length(present(text));
        if (length < 0) {
            throw cursor.badValue("the text holds a lone surrogate, which UTF-8 cannot carry.");
        }
        int at = cursor.claim(length);
        Utf8.encode(text, cursor.octets, at);
        return this;
    }

    /** Writes an octet array; or from their octets a string, an address or an integer of more than 64 bits. */
    public RecordWriter octets(byte[] octets) {
        return octets(octets, 0, present(octets).length);
    }

    /** The same from part of an array. */
    public RecordWriter octets(byte[] octets, int offset, int length) {
        int kind = Slot.kind(cursor.slot());
        if (offset < 0 || length < 0 || length > present(octets).length - offset) {
            throw cursor.badValue(length + " octets from index " + offset + " lie outside the array.");
        }
        switch (kind) {
            case Slot.OCTETS, Slot.MAC, Slot.IPV4, Slot.IPV6, Slot.WIDE_UNSIGNED -> {}
            case Slot.STRING -> {
                if (!Utf8.isWellFormed(octets, offset, length)) {
                    throw cursor.badValue("the octets are not well-formed UTF-8.");
                }
            }
            case Slot.PADDING -> throw cursor.misuse("padding is all zero. Write it with padding().");
            default -> throw cursor.wrongType("octets()");
        }
        int at = cursor.claim(length);
        System.arraycopy(octets, offset, cursor.octets, at, length);
        return this;
    }

    /** Writes paddingOctets. */
    public RecordWriter padding(int length) {
        expect(cursor.slot(), Slot.PADDING, "padding()");
        if (length < 0) {
            throw cursor.badValue("padding cannot have " + length + " octets.");
        }
        zeros(length);
        return this;
    }

    /** Writes the value of another record's field, which may be a whole list. The types must agree, the sizes need not. */
    public RecordWriter copy(DataRecord source, int field) {
        int slot = cursor.slot();
        RecordView view = RecordView.of(present(source));
        int[] slots = view.template().slots;
        if (field < 0 || field >= slots.length - 1) {
            throw cursor.badValue("template " + view.template() + " has no field " + field + " to copy.");
        }
        int kind = Slot.kind(slots[field]);
        if (kind != Slot.kind(slot)) {
            throw cursor.wrongType("a copy of " + view.template().fields().get(field));
        }
        if (kind == Slot.UNSIGNED) {
            return unsigned(view.unsigned(field));
        } else if (kind == Slot.SIGNED) {
            return signed(view.signed(field));
        } else if (kind == Slot.FLOAT && slot != slots[field]) {
            return floating(view.floating(field));
        }
        int at = cursor.claim(view.length(field));
        System.arraycopy(view.array(), view.offset(field), cursor.octets, at, view.length(field));
        if (kind >= Slot.BASIC_LIST) {
            copier.adopt(view, field, at);
        }
        return this;
    }

    /** Opens a basicList. Its values follow, and then {@link #endList}. */
    public RecordWriter beginBasicList(ListSemantic semantic, InformationElement element) {
        return beginBasicList(semantic, present(element).specifier());
    }

    /** Opens a basicList whose values have a reduced size or a fixed length. */
    public RecordWriter beginBasicList(ListSemantic semantic, FieldSpecifier values) {
        expect(cursor.slot(), Slot.BASIC_LIST, "beginBasicList()");
        if (present(values).length() == 0) {
            throw cursor.badValue("the values of a basicList cannot have length 0.");
        }
        InformationElement element = values.element();
        cursor.openList(present(semantic), values.asTemplate());
        cursor.names().add(values);
        cursor.put(
                (long) (element.enterprise() == 0 ? element.id() : element.id() | 0x8000) << 16 | values.length(), 4);
        if (element.enterprise() != 0) {
            cursor.put(element.enterprise(), 4);
        }
        return this;
    }

    /** Opens a subTemplateList. The values of its records follow, one record after another, and then {@link #endList}. */
    public RecordWriter beginSubTemplateList(ListSemantic semantic, Template items) {
        expect(cursor.slot(), Slot.SUB_TEMPLATE_LIST, "beginSubTemplateList()");
        cursor.openList(present(semantic), present(items));
        cursor.put(cursor.names().add(items, cursor.position), 2);
        return this;
    }

    /** Opens a subTemplateMultiList. Its {@linkplain #beginBlock blocks} follow, and then {@link #endList}. */
    public RecordWriter beginMultiList(ListSemantic semantic) {
        expect(cursor.slot(), Slot.MULTI_LIST, "beginMultiList()");
        cursor.openList(present(semantic), null);
        return this;
    }

    /** Ends the block before, if any, and opens one whose records follow this template. */
    public RecordWriter beginBlock(Template items) {
        cursor.openBlock(present(items));
        return this;
    }

    /** Closes the innermost list. */
    public RecordWriter endList() {
        cursor.closeList();
        return this;
    }

    /**
     * Hands the record, whole, to the exporter.
     *
     * @return false if the exporter refused or dropped it, and counted it as not sent
     */
    public boolean commit() {
        Template template = cursor.finish();
        return record.wrapWhole(template, cursor.octets, cursor.position, cursor.context(), domain)
                .lendTo(exporter);
    }

    /** Drops the record in the making, if there is one. */
    public void abort() {
        cursor.checkThread();
        cursor.abort();
    }

    private int expect(int slot, int kind, String method) {
        if (Slot.kind(slot) != kind) {
            throw cursor.wrongType(method);
        }
        return Slot.length(slot);
    }

    private byte[] zeros(int length) {
        int at = cursor.claim(length);
        Arrays.fill(cursor.octets, at, at + length, (byte) 0);
        return cursor.octets;
    }

    /** Callers without null checking must not be left with half a record. */
    private <T> T present(T argument) {
        if (argument == null) {
            cursor.checkThread();
            throw cursor.badValue("the argument is null.");
        }
        return argument;
    }

    private IllegalArgumentException tooWide(long value, int length) {
        return cursor.badValue(value + " does not fit in " + length + (length == 1 ? " octet." : " octets."));
    }
}
