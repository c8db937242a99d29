package io.weir.stages.internal.aggregate;

import io.weir.api.DataType;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.ListSemantic;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.api.internal.ListView;
import io.weir.api.internal.Octets;
import io.weir.api.internal.RecordView;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The egress interfaces of the flows of one template, from a list or a plain field, and their union in a row. */
final class Union {
    /** A row holds the sorted interfaces as a blob, and the two facts below, from which the semantic follows. */
    static final int WORDS = 3;

    /** So that an aggregate still fits a datagram. */
    private static final int MAX_INTERFACES = 256;

    /** The complement of the fewest interfaces that all packets of a flow left through. */
    private static final int FEWEST_FOR_ALL = 1;

    /** Not zero if a packet may have left through more than one interface. */
    private static final int REPLICATED = 2;

    private final InformationElement element;
    private final @Nullable Field plain;
    private final int[] lists;
    private long[] interfaces = new long[16];
    private int count;
    private ListSemantic semantic = ListSemantic.UNDEFINED;

    Union(Template template, InformationElement element) {
        this.element = element;
        plain = Field.find(template, element);
        lists = IntStream.range(0, template.fields().size())
                .filter(i -> template.fields().get(i).element().type() == DataType.BASIC_LIST)
                .toArray();
    }

    /** Whether any record of the template can name interfaces. */
    boolean isPossible() {
        return plain != null || lists.length > 0;
    }

    /** Takes the interfaces of a flow, and returns whether it has the element at all. */
    boolean read(RecordView record) {
        count = 0;
        semantic = ListSemantic.UNDEFINED;
        boolean present = false;
        int seen = 0;
        for (int i = 0; i < lists.length && !present; i++) {
            ListView list = record.list(lists[i]);
            Template items = list.template();
            InformationElement item =
                    items == null ? null : items.fields().get(0).element();
            if (item != null && item.type() == element.type()) {
                // Weir's biflows have the same list twice, forward first.
                present = item.equals(element) || (item.equals(Iana.EGRESS_INTERFACE) && ++seen == 2);
            }
            if (present && list.semantic() != ListSemantic.NONE_OF) {
                semantic = list.semantic();
                while (list.next()) {
                    add(list.item().unsigned(0));
                }
            }
        }
        if (plain != null && count == 0) {
            add(plain.word(record));
        }
        return present || plain != null;
    }

    /** Whether any interface of the flow that was read meets a pattern. */
    boolean meets(Pattern pattern) {
        for (int i = 0; i < count; i++) {
            if (pattern.has(interfaces[i])) {
                return true;
            }
        }
        return false;
    }

    /** Whether the flow that was read would make a row's list too long. */
    boolean overflows(long[] rows, int at, Blobs blobs) {
        int held = Blobs.length(rows[at]);
        if (held == 0 || held / Integer.BYTES + count <= MAX_INTERFACES) {
            return false;
        }
        int length = unite(rows[at], blobs);
        return length > held && length > MAX_INTERFACES * Integer.BYTES;
    }

    /** Adds the flow that was read to a row. */
    void merge(long[] rows, int at, Blobs blobs) {
        if (count == 0) {
            return;
        }
        int length = unite(rows[at], blobs);
        if (length > Blobs.length(rows[at])) {
            rows[at] = blobs.intern(blobs.scratch(length), 0, length);
        }
        long forAll = ~(long) (count == 1 || semantic == ListSemantic.ALL_OF ? count : 0);
        if (Long.compareUnsigned(forAll, rows[at + FEWEST_FOR_ALL]) > 0) {
            rows[at + FEWEST_FOR_ALL] = forAll;
        }
        if (count > 1 && semantic != ListSemantic.EXACTLY_ONE_OF) {
            rows[at + REPLICATED] = 1;
        }
    }

    static void write(RecordWriter out, InformationElement element, long[] rows, int at, Blobs blobs) {
        int size = Blobs.length(rows[at]) / Integer.BYTES;
        ListSemantic semantic;
        if (size <= 1) {
            semantic = ListSemantic.UNDEFINED;
        } else if (~rows[at + FEWEST_FOR_ALL] == size) {
            semantic = ListSemantic.ALL_OF;
        } else {
            semantic = rows[at + REPLICATED] == 0 ? ListSemantic.EXACTLY_ONE_OF : ListSemantic.ONE_OR_MORE_OF;
        }
        out.beginBasicList(semantic, element);
        for (int i = 0; i < size; i++) {
            out.unsigned(Octets.u32(blobs.array(), Blobs.offset(rows[at]) + i * Integer.BYTES));
        }
        out.endList();
    }

    /** Keeps the interfaces sorted and distinct. */
    private void add(long id) {
        int at = -Arrays.binarySearch(interfaces, 0, count, id) - 1;
        if (at >= 0) {
            if (count == interfaces.length) {
                interfaces = Arrays.copyOf(interfaces, 2 * count);
            }
            System.arraycopy(interfaces, at, interfaces, at + 1, count++ - at);
            interfaces[at] = id;
        }
    }

    /** Puts the union of a blob and the flow's interfaces into the scratch array, and returns its length. */
    private int unite(long held, Blobs blobs) {
        int from = Blobs.offset(held);
        int end = from + Blobs.length(held);
        byte[] union = blobs.scratch(end - from + count * Integer.BYTES);
        int length = 0;
        for (int i = 0; i < count || from < end; length += Integer.BYTES) {
            long old = from < end ? Octets.u32(blobs.array(), from) : Long.MAX_VALUE;
            long fresh = i < count ? interfaces[i] : Long.MAX_VALUE;
            Octets.put32(union, length, Math.min(old, fresh));
            from += old <= fresh ? Integer.BYTES : 0;
            i += fresh <= old ? 1 : 0;
        }
        return length;
    }
}
