package io.weir.collector.internal.print;

import io.weir.api.DataType;
import io.weir.api.Template;
import io.weir.api.internal.ListView;
import io.weir.api.internal.RecordView;
import io.weir.collector.internal.read.Domain;
import java.util.Objects;

/** One JSON object a line. */
public final class JsonFormat extends TextFormat {
    public JsonFormat(TextBuffer out) {
        super(out);
    }

    @Override
    void put(RecordView record, Labels labels) {
        Template template = record.template();
        out.put("{\"@domain\":")
                .unsigned(record.domain())
                .put(",\"@template\":")
                .unsigned(labels.id);
        if (template.scopeCount() > 0) {
            for (int i = 0; i < template.scopeCount(); i++) {
                out.put(i == 0 ? ",\"@scope\":[\"" : ",\"").put(labels.keys[i]).put('"');
            }
            out.put(']');
        }
        out.put(',');
        members(record, labels);
        out.put("}\n");
    }

    private void members(RecordView record, Labels labels) {
        int own = record.template().fields().size();
        for (int i = 0; i < labels.keys.length; i++) {
            RecordView holder = i < own ? record : Objects.requireNonNull(labels.fixed);
            out.put(i == 0 ? "\"" : ",\"").put(labels.keys[i]).put("\":");
            value(holder, i < own ? i : i - own, labels.lists[i]);
        }
    }

    private void value(RecordView record, int field, boolean isList) {
        if (!isList) {
            Values.put(out, record, field, true);
            return;
        }
        ListView list = record.list(field);
        out.put("{\"semantic\":\"").put(semantic(list)).put("\",");
        if (list.type() == DataType.BASIC_LIST) {
            values(list);
        } else if (list.type() == DataType.SUB_TEMPLATE_LIST) {
            list.nextBlock();
            block(record, list);
        } else {
            out.put("\"blocks\":[");
            for (boolean first = true; list.nextBlock(); first = false) {
                out.put(first ? "{" : ",{");
                block(record, list);
                out.put('}');
            }
            out.put(']');
        }
        out.put('}');
    }

    private void values(ListView list) {
        Template template = Objects.requireNonNull(list.template());
        boolean nested = template.fields().get(0).element().type().isList();
        out.put("\"element\":\"").put(elementName(template)).put("\",\"values\":[");
        for (boolean first = true; list.next(); first = false) {
            out.put(first ? "" : ",");
            value(list.item(), 0, nested);
        }
        out.put(']');
    }

    private void block(RecordView record, ListView list) {
        Template template = list.template();
        int length = list.blockEnd() - list.position();
        out.put("\"template\":").unsigned(templateId(list));
        if (template == null) {
            out.put(length == 0 ? ",\"records\":[]" : ",\"octets\":\"");
            out.hex(record.array(), list.position(), length).put(length == 0 ? "" : "\"");
            return;
        }
        out.put(",\"records\":[");
        for (boolean first = true; list.nextInBlock(); first = false) {
            out.put(first ? "{" : ",{");
            RecordView item = Domain.complete(list.item());
            members(item, labels(item.template()));
            out.put('}');
        }
        out.put(']');
    }
}
