package io.weir.cli.parts;

import io.weir.api.DataType;
import io.weir.api.Exporter;
import io.weir.api.FieldSpecifier;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.api.internal.ListView;
import io.weir.api.internal.RecordView;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Undoes the splitting of a record: the first part's fields, with the items of all parts in its lists. */
final class JoinedRecord {
    private JoinedRecord() {}

    /** @throws IllegalArgumentException if the lists of the parts do not go together */
    static RecordView of(List<RecordView> parts) {
        List<RecordView> result = new ArrayList<>();
        Exporter keeper = record -> result.add(RecordView.of(record).copy());
        RecordView first = parts.get(0);
        RecordWriter out = keeper.newWriter().domain(first.domain()).begin(first.template());
        for (int field = 0; field < first.template().fields().size(); field++) {
            if (wasSplit(parts, field)) {
                putList(parts, field, out);
            } else {
                out.copy(first, field);
            }
        }
        out.commit();
        result.get(0).exportedWith(first);
        return result.get(0);
    }

    /** Nothing on the wire says so, but a list that was not split is in every part, with zeros for its counters. */
    private static boolean wasSplit(List<RecordView> parts, int field) {
        RecordView first = parts.get(0);
        return first.template().fields().get(field).element().type().isList()
                && !parts.stream().allMatch(part -> repeats(part, first, field));
    }

    private static boolean repeats(RecordView part, RecordView first, int field) {
        boolean same = part.length(field) == first.length(field);
        for (int i = 0; same && i < first.length(field); i++) {
            byte octet = part.array()[part.offset(field) + i];
            same = octet == 0 || octet == first.array()[first.offset(field) + i];
        }
        return same;
    }

    private static void putList(List<RecordView> parts, int field, RecordWriter out) {
        ListView first = parts.get(0).list(field);
        FieldSpecifier values = first.element();
        boolean hasBlocks = first.type() == DataType.SUB_TEMPLATE_MULTI_LIST;
        Template items = first.template();
        if (values != null) {
            out.beginBasicList(first.semantic(), values);
        } else if (hasBlocks) {
            out.beginMultiList(first.semantic());
        } else {
            out.beginSubTemplateList(first.semantic(), known(items));
        }
        for (RecordView part : parts) {
            for (ListView list = part.list(field); list.nextBlock(); ) {
                Template block = known(list.template());
                if (hasBlocks) {
                    out.beginBlock(block);
                } else if (!block.fields().equals(known(items).fields())) {
                    throw new IllegalArgumentException("the parts of a list have different fields");
                }
                while (list.nextInBlock()) {
                    for (int i = 0; i < block.fields().size(); i++) {
                        out.copy(list.item(), i);
                    }
                }
            }
        }
        out.endList();
    }

    private static Template known(@Nullable Template template) {
        if (template == null) {
            throw new IllegalArgumentException("a list's template is not known");
        }
        return template;
    }
}
