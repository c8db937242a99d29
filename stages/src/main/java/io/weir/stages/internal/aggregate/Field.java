package io.weir.stages.internal.aggregate;

import io.weir.api.DataRecord;
import io.weir.api.DataType;
import io.weir.api.FieldSpecifier;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.Template;
import io.weir.api.internal.Octets;
import io.weir.api.internal.RecordView;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where the records of one template hold the value of an element that a rule names, and how to read it. */
final class Field {
    private static final long NANOS_PER_MILLI = 1_000_000;

    /** Elements that tell the same time, the finest first. Those that count from start-up come last. */
    private static final List<List<InformationElement>> SAME_TIME = List.of(
            List.of(
                    Iana.FLOW_START_NANOSECONDS,
                    Iana.FLOW_START_MICROSECONDS,
                    Iana.FLOW_START_MILLISECONDS,
                    Iana.FLOW_START_SECONDS,
                    Iana.FLOW_START_SYS_UP_TIME),
            List.of(
                    Iana.FLOW_END_NANOSECONDS,
                    Iana.FLOW_END_MICROSECONDS,
                    Iana.FLOW_END_MILLISECONDS,
                    Iana.FLOW_END_SECONDS,
                    Iana.FLOW_END_SYS_UP_TIME));

    private final Kind kind;
    private final int index;
    private final FieldSpecifier specifier;
    private final int length;

    /** The template's fixed values, if the value is among them. */
    private final @Nullable RecordView fixed;

    /** Only if the value is a time that counts from start-up. */
    private final @Nullable Uptime uptime;

    /** The resolution in nanoseconds of the time that the rule names. */
    private final long tick;

    /** Some exporters send a number in more octets than its type has, and so could send one that is too high. */
    private final long highest;

    private Field(
            DataType wanted, int index, FieldSpecifier specifier, @Nullable RecordView fixed, @Nullable Uptime uptime) {
        kind = Kind.of(wanted);
        this.index = index;
        this.specifier = specifier;
        length = specifier.length();
        this.fixed = fixed;
        this.uptime = uptime;
        highest = kind == Kind.UNSIGNED ? Kind.highest(wanted) : -1;
        tick = switch (wanted) {
            case DATE_TIME_SECONDS -> 1000 * NANOS_PER_MILLI;
            case DATE_TIME_MILLISECONDS -> NANOS_PER_MILLI;
            case DATE_TIME_MICROSECONDS -> 1000;
            default -> 1;
        };
    }

    /** The field with this element, or null. */
    static @Nullable Field find(Template template, InformationElement element) {
        return find(template, element, element.type(), null);
    }

    /** The same for a number that must be read whole, although some exporters send more octets than its type has. */
    static @Nullable Field identifier(Template template, InformationElement element) {
        return find(template, element, DataType.UNSIGNED64, null);
    }

    /** Whether a field of a template holds this element, as an unsigned number. */
    static boolean isNumber(Template template, int index, InformationElement element) {
        InformationElement held = template.fields().get(index).element();
        return held.equals(element) && Kind.of(held.type()) == Kind.UNSIGNED;
    }

    /** The field with this element; or for a flow's start or end, a field that tells the same time in another way. */
    static @Nullable Field find(Template template, InformationElement element, StartUps startUps) {
        Field field = find(template, element);
        if (field != null || Kind.of(element.type()) != Kind.TIME) {
            return field;
        }
        for (List<InformationElement> times : SAME_TIME) {
            if (times.stream().anyMatch(time -> MergeFunction.isIana(element, time))) {
                Field own = find(template, Iana.SYSTEM_INIT_TIME_MILLISECONDS);
                return findTime(template, element, times, new Uptime(startUps, own));
            }
        }
        return null;
    }

    private static @Nullable Field findTime(
            Template template, InformationElement wanted, List<InformationElement> times, Uptime uptime) {
        for (InformationElement forward : times) {
            InformationElement time = MergeFunction.isReverse(wanted) ? forward.reverse() : forward;
            Field field = find(template, time, wanted.type(), time.type().isUnsigned() ? uptime : null);
            if (field != null) {
                return field;
            }
        }
        return null;
    }

    private static @Nullable Field find(
            Template template, InformationElement element, DataType wanted, @Nullable Uptime uptime) {
        DataRecord fixed = template.indexOf(element) < 0 ? template.fixedValues() : null;
        Template holder = fixed == null ? template : fixed.template();
        int index = holder.indexOf(element);
        if (index < 0) {
            return null;
        }
        // A reader takes a vendor's element for octets, where the rules may know better.
        FieldSpecifier field = holder.fields().get(index);
        boolean tooWide =
                Kind.of(element.type()) == Kind.UNSIGNED && field.element().type() == DataType.UNSIGNED64;
        boolean readable = (tooWide || element.type().allowsLength(field.length()))
                && (Kind.of(element.type()) != Kind.TIME || field.element().type() == element.type());
        return readable ? new Field(wanted, index, field, fixed == null ? null : RecordView.of(fixed), uptime) : null;
    }

    /** Whether the value is a time that counts from start-up. */
    boolean isRelative() {
        return uptime != null;
    }

    /** False for a time that counts from a start-up which the exporter has not told yet. */
    boolean isKnown(RecordView record) {
        return uptime == null || uptime.isKnown(record);
    }

    /** The value of a kind that takes one word, and is no blob. */
    long word(RecordView record) {
        RecordView view = holder(record);
        if (kind == Kind.TIME) {
            long nanos = uptime == null ? view.epochNanos(index) : uptime.epochNanos(record, bits(record));
            return nanos < 0 ? Long.MAX_VALUE : nanos - nanos % tick;
        }
        long bits = bits(record);
        if (kind == Kind.UNSIGNED) {
            return Long.compareUnsigned(bits, highest) <= 0 ? bits : highest;
        }
        if (kind == Kind.SIGNED) {
            int shift = Long.SIZE - Byte.SIZE * length;
            return ((bits << shift) >> shift) ^ Long.MIN_VALUE;
        }
        if (kind == Kind.FLOAT && length == Float.BYTES) {
            return Double.doubleToRawLongBits(Float.intBitsToFloat((int) bits));
        }
        return bits;
    }

    /** Puts the value of any kind into a row. */
    void read(RecordView record, long[] row, int at, Blobs blobs) {
        RecordView view = holder(record);
        if (kind.isBlob()) {
            row[at] = blobs.intern(view.array(), view.offset(index), blobLength(record));
        } else if (kind.words == 1) {
            row[at] = word(record);
        } else {
            int offset = view.offset(index);
            for (int i = kind.words - 1, left = length; i >= 0; i--, left -= Long.BYTES) {
                int octets = Math.min(left, Long.BYTES);
                row[at + i] = octets <= 0 ? 0 : Octets.unsigned(view.array(), offset + left - octets, octets);
            }
        }
    }

    RecordView holder(RecordView record) {
        return fixed == null ? record : fixed;
    }

    int offset(RecordView record) {
        return holder(record).offset(index);
    }

    /** The length of a string or octet array, without the zeros that fill up a string. */
    int blobLength(RecordView record) {
        RecordView view = holder(record);
        int used = view.length(index);
        if (kind == Kind.STRING && length != FieldSpecifier.VARIABLE_LENGTH) {
            while (used > 0 && view.array()[view.offset(index) + used - 1] == 0) {
                used--;
            }
        }
        return used;
    }

    FieldSpecifier specifier() {
        return specifier;
    }

    /** The octets of a value of up to 64 bits, as they are. */
    long bits(RecordView record) {
        RecordView view = holder(record);
        return Octets.unsigned(view.array(), view.offset(index), length);
    }
}
