package io.weir.stages.internal.aggregate;

import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.ListSemantic;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.api.internal.Octets;
import io.weir.api.internal.RecordView;
import java.util.Arrays;
import java.util.List;

/** The values of an element that a rule accepts: any of some single values, ranges and prefixes. Immutable. */
final class Pattern {
    /** A field specifier, a length prefix and the header of a list, at their longest. */
    private static final int HEADERS = 20;

    /**
     * One alternative. The ends are words of a row, or for a blob a handle.
     *
     * @param prefixLength the length if this was written as a prefix, or else -1
     */
    @SuppressWarnings("ArrayRecordComponent") // Never changed, compared or handed out.
    record Range(long[] first, long[] last, int prefixLength) {
        boolean isValue() {
            return prefixLength < 0 && Arrays.equals(first, last);
        }
    }

    private final InformationElement element;
    private final Kind kind;
    private final Range[] ranges;
    private final RangeSet numbers;
    private final Blobs blobs;

    Pattern(InformationElement element, List<Range> ranges, Blobs blobs) {
        this.element = element;
        this.ranges = ranges.toArray(new Range[0]);
        this.blobs = blobs;
        numbers = new RangeSet(ranges);
        kind = Kind.of(element.type());
    }

    boolean isSingleValue() {
        return ranges.length == 1 && ranges[0].isValue();
    }

    boolean matches(Field field, RecordView record) {
        if (kind == Kind.IPV6) {
            byte[] array = field.holder(record).array();
            int offset = field.offset(record);
            return numbers.contains(Octets.i64(array, offset), Octets.i64(array, offset + Long.BYTES));
        }
        return kind.isBlob()
                ? hasBlob(field.holder(record).array(), field.offset(record), field.blobLength(record))
                : has(field.word(record));
    }

    boolean has(long word) {
        return numbers.contains(0, word);
    }

    private boolean hasBlob(byte[] array, int offset, int length) {
        for (Range range : ranges) {
            int start = Blobs.offset(range.first[0]);
            int end = start + Blobs.length(range.first[0]);
            if (Arrays.equals(blobs.array(), start, end, array, offset, offset + length)) {
                return true;
            }
        }
        return false;
    }

    /** At most how many octets the fixed values take, with their share of the template. */
    long declaredLength() {
        long length = HEADERS;
        for (Range range : ranges) {
            int octets = kind.isBlob()
                    ? Blobs.length(range.first[0]) + 3
                    : element.type().length();
            length += kind.isBlob() || Prefix.of(element) != null ? octets + 1 : 2 * octets;
        }
        return length;
    }

    /**
     * States the pattern as fixed values: plainly if it is one value or prefix, and otherwise as a list.
     *
     * @param asList whether even one value must be a list, lest a collector take it for the aggregated value
     */
    void declare(Template.Builder template, boolean asList) {
        Prefix prefix = Prefix.of(element);
        Range only = ranges.length == 1 && !asList ? ranges[0] : null;
        if (only != null && only.isValue()) {
            template.fixed(element, out -> write(out, only.first));
        } else if (only != null && prefix != null) {
            template.fixed(prefix.network(), out -> write(out, only.first));
            template.fixed(prefix.length(), out -> out.unsigned(only.prefixLength));
        } else if (Arrays.stream(ranges).allMatch(Range::isValue)) {
            template.fixed(Iana.BASIC_LIST, this::writeValues);
        } else if (prefix != null) {
            template.fixed(Iana.SUB_TEMPLATE_LIST, out -> writePrefixes(out, prefix));
        } else {
            template.fixed(Iana.SUB_TEMPLATE_LIST, this::writeRanges);
        }
    }

    private void writeValues(RecordWriter out) {
        out.beginBasicList(ListSemantic.ONE_OR_MORE_OF, element);
        for (Range range : ranges) {
            write(out, range.first);
        }
        out.endList();
    }

    private void writePrefixes(RecordWriter out, Prefix prefix) {
        out.beginSubTemplateList(ListSemantic.ONE_OR_MORE_OF, pair(prefix.network(), prefix.length()));
        for (Range range : ranges) {
            write(out, range.first);
            out.unsigned(range.isValue() ? Byte.SIZE * element.type().length() : range.prefixLength);
        }
        out.endList();
    }

    private void writeRanges(RecordWriter out) {
        out.beginSubTemplateList(ListSemantic.ONE_OR_MORE_OF, pair(element, element));
        for (Range range : ranges) {
            write(out, range.first);
            write(out, range.last);
        }
        out.endList();
    }

    private void write(RecordWriter out, long[] value) {
        kind.write(out, value, 0, blobs);
    }

    private static Template pair(InformationElement first, InformationElement second) {
        return Template.builder().field(first).field(second).build();
    }
}
