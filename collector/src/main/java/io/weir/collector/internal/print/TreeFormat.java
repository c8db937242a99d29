package io.weir.collector.internal.print;

import io.weir.api.DataType;
import io.weir.api.Template;
import io.weir.api.internal.ListView;
import io.weir.api.internal.RecordView;
import io.weir.collector.internal.read.Domain;
import java.util.Objects;

/** A field a line, with the items of lists indented below them. */
public final class TreeFormat extends TextFormat {
    private static final int STEP = 2;
    private static final int WIDEST_COLUMN = 40;

    private long count;

    public TreeFormat(TextBuffer out) {
        super(out);
    }

    @Override
    void put(RecordView record, Labels labels) {
        out.put(count == 0 ? "" : "\n").put(record.template().scopeCount() > 0 ? "options record " : "record ");
        out.unsigned(++count).put(" (domain ").unsigned(record.domain());
        out.put(", template ").unsigned(labels.id).put(")\n");
        fields(record, labels, STEP, false);
    }

    /** The first line of an item starts with a dash. */
    private void fields(RecordView record, Labels labels, int indent, boolean item) {
        int own = record.template().fields().size();
        for (int i = 0; i < labels.keys.length; i++) {
            out.spaces(indent - STEP).put(item && i == 0 ? "- " : "  ").put(labels.keys[i]);
            out.spaces(STEP + Math.max(0, Math.min(labels.widest, WIDEST_COLUMN) - labels.keys[i].length));
            RecordView holder = i < own ? record : Objects.requireNonNull(labels.fixed);
            String note = !item && i < record.template().scopeCount() ? " (scope)\n" : "\n";
            value(holder, i < own ? i : i - own, indent + STEP, note);
        }
    }

    private void value(RecordView record, int field, int indent, String lineEnd) {
        if (!record.template().fields().get(field).element().type().isList()) {
            Values.put(out, record, field, false);
            ValueNames.put(out, record, field);
            out.put(lineEnd);
            return;
        }
        ListView list = record.list(field);
        out.put(semantic(list));
        if (list.type() == DataType.BASIC_LIST) {
            out.put(", ")
                    .put(elementName(Objects.requireNonNull(list.template())))
                    .put(lineEnd);
            while (list.next()) {
                out.spaces(indent).put("- ");
                value(list.item(), 0, indent + STEP, "\n");
            }
        } else if (list.type() == DataType.SUB_TEMPLATE_LIST) {
            out.put(", template ").unsigned(templateId(list)).put(lineEnd);
            list.nextBlock();
            items(record, list, indent);
        } else {
            out.put(lineEnd);
            while (list.nextBlock()) {
                out.spaces(indent).put("template ").unsigned(templateId(list)).put('\n');
                items(record, list, indent + STEP);
            }
        }
    }

    private void items(RecordView record, ListView list, int indent) {
        Template template = list.template();
        if (template == null) {
            out.spaces(indent).put("(template not known) 0x");
            out.hex(record.array(), list.position(), list.blockEnd() - list.position())
                    .put('\n');
            return;
        }
        while (list.nextInBlock()) {
            RecordView item = Domain.complete(list.item());
            fields(item, labels(item.template()), indent + STEP, true);
        }
    }
}
