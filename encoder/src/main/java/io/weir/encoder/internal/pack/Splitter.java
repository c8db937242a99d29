package io.weir.encoder.internal.pack;

import io.weir.api.DataType;
import io.weir.api.ElementSemantics;
import io.weir.api.FieldSpecifier;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.internal.ListView;
import io.weir.api.internal.Octets;
import io.weir.api.internal.RecordView;
import io.weir.encoder.internal.profile.RecordBuffer;
import io.weir.encoder.internal.profile.Refusal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Spreads the splittable lists of an oversized record over several. Each item is in exactly one part. The other fields
 * repeat, but their delta counters are zero after the first part, so that sums stay true.
 */
final class Splitter {
    private static final int PREFIX = 3;
    private static final int BLOCK_HEADER = 4;
    private static final int NO_BLOCK = -1;

    /** The items of one splittable list. An empty block counts as an item, so that it is not lost. */
    private static final class Items {
        private static final int STRIDE = 3;

        int field;
        int headerEnd;

        /** For each item: its start, its end, and where the header of its block is. */
        int[] table = new int[STRIDE * 64];

        int size;
        int next;

        void add(int start, int end, int block) {
            if (size == table.length) {
                table = Arrays.copyOf(table, size * 2);
            }
            table[size++] = start;
            table[size++] = end;
            table[size++] = block;
        }
    }

    private final RecordBuffer out = new RecordBuffer();
    private final List<Items> lists = new ArrayList<>();
    private int listCount;
    private int roomForItems;
    private int room;
    private boolean first;

    /**
     * Plans the parts, so that either all of them are sent or none.
     *
     * @throws Refusal if the record cannot be made to fit
     */
    void plan(RecordView record, int capacity) {
        List<FieldSpecifier> fields = record.template().fields();
        int repeated = record.end() - record.start();
        int largestItem = 0;
        listCount = 0;
        for (int i = 0; i < fields.size(); i++) {
            if (fields.get(i).isSplittable() && record.list(i).semantic().survivesSplitting()) {
                if (listCount == lists.size()) {
                    lists.add(new Items());
                }
                Items items = lists.get(listCount++);
                largestItem = Math.max(largestItem, findItems(record, i, items));
                repeated += PREFIX + (items.headerEnd - record.offset(i)) - (record.fieldEnd(i) - record.fieldStart(i));
            }
        }
        roomForItems = capacity - repeated;
        if (roomForItems < largestItem) {
            throw new Refusal("it does not fit in a message, and cannot be split to fit. Raise max-message");
        }
        first = true;
    }

    /** Returns the room that the largest item needs. */
    private static int findItems(RecordView record, int field, Items items) {
        ListView list = record.list(field);
        boolean multi = list.type() == DataType.SUB_TEMPLATE_MULTI_LIST;
        items.field = field;
        items.headerEnd = list.position();
        items.size = 0;
        items.next = 0;
        int largest = 0;
        while (list.nextBlock()) {
            int start = list.position();
            int block = multi ? start - BLOCK_HEADER : NO_BLOCK;
            if (multi && start == list.blockEnd()) {
                items.add(start, start, block);
            }
            for (; list.nextInBlock(); start = list.position()) {
                items.add(start, list.position(), block);
                largest = Math.max(largest, list.position() - start);
            }
        }
        return multi && items.size > 0 ? largest + BLOCK_HEADER : largest;
    }

    boolean hasNext() {
        for (int i = 0; i < listCount; i++) {
            if (lists.get(i).next < lists.get(i).size) {
                return true;
            }
        }
        return first;
    }

    /** The next part of the record that was planned, which is valid until the next call. */
    RecordView next(RecordView record) {
        out.clear();
        room = roomForItems;
        int run = record.start();
        for (int i = 0; i < listCount; i++) {
            Items items = lists.get(i);
            out.copy(record.array(), run, record.fieldStart(items.field));
            int prefix = out.putPrefix();
            out.copy(record.array(), record.offset(items.field), items.headerEnd);
            copyItems(record.array(), items);
            Octets.put16(out.array(), prefix, out.length() - prefix - 2);
            run = record.fieldEnd(items.field);
        }
        out.copy(record.array(), run, record.end());
        RecordView part = out.asRecord(record.template(), record.context(), record.domain());
        if (!first) {
            zeroRepeatedCounters(part);
        }
        first = false;
        return part;
    }

    private void copyItems(byte[] source, Items items) {
        int openBlock = NO_BLOCK;
        int blockStart = 0;
        for (; items.next < items.size; items.next += Items.STRIDE) {
            int start = items.table[items.next];
            int end = items.table[items.next + 1];
            int block = items.table[items.next + 2];
            int length = end - start + (block == openBlock ? 0 : BLOCK_HEADER);
            if (length > room) {
                return;
            }
            room -= length;
            if (block != openBlock) {
                openBlock = block;
                blockStart = out.length();
                out.copy(source, block, block + BLOCK_HEADER);
            }
            out.copy(source, start, end);
            if (block != NO_BLOCK) {
                Octets.put16(out.array(), blockStart + 2, out.length() - blockStart);
            }
        }
    }

    private void zeroRepeatedCounters(RecordView part) {
        int list = 0;
        for (int i = 0; i < part.template().fields().size(); i++) {
            if (list < listCount && lists.get(list).field == i) {
                list++;
            } else {
                zeroCounters(part, i);
            }
        }
    }

    private static void zeroCounters(RecordView record, int field) {
        InformationElement element = record.template().fields().get(field).element();
        if (element.type().isList()) {
            for (ListView list = record.list(field); list.next(); ) {
                for (int i = 0; i < list.item().template().fields().size(); i++) {
                    zeroCounters(list.item(), i);
                }
            }
        } else if (isSummed(element)) {
            Arrays.fill(record.array(), record.offset(field), record.fieldEnd(field), (byte) 0);
        }
    }

    /** IANA calls the mean, least and greatest path delay delta counters too, but a zero there would be a false delay. */
    private static boolean isSummed(InformationElement element) {
        boolean iana = element.enterprise() == 0 || element.enterprise() == InformationElement.REVERSE_ENTERPRISE;
        boolean pathDelay = iana
                && element.id() >= Iana.PATH_DELAY_MEAN_DELTA_MICROSECONDS.id()
                && element.id() <= Iana.PATH_DELAY_MAX_DELTA_MICROSECONDS.id();
        return element.semantics() == ElementSemantics.DELTA_COUNTER && !pathDelay;
    }
}
