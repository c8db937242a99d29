package io.weir.collector.internal.print;

import io.weir.api.DataRecord;
import io.weir.api.ListSemantic;
import io.weir.api.Template;
import io.weir.api.internal.ListView;
import io.weir.api.internal.Octets;
import io.weir.api.internal.RecordView;
import java.util.BitSet;
import java.util.Map;
import java.util.WeakHashMap;

/** A way to write records as text. */
public abstract class TextFormat {
    final TextBuffer out;

    private final Map<Template, Labels> labels = new WeakHashMap<>();
    private final Map<Template, Labels> valueLabels = new WeakHashMap<>();
    private final BitSet usedIds = new BitSet();

    TextFormat(TextBuffer out) {
        this.out = out;
    }

    /** Writes a record; before the first of a template, also the options records about that template. */
    public final void put(RecordView record) {
        Labels known = labels(record.template());
        if (!known.introduced) {
            known.introduced = true;
            for (DataRecord each : record.template().notes()) {
                RecordView note = RecordView.of(each);
                Octets.put16(note.array(), note.start(), known.id);
                note.wrap(note.template(), note.array(), note.start(), note.end(), note.context(), record.domain());
                put(note, labels(note.template()));
            }
        }
        put(record, known);
    }

    abstract void put(RecordView record, Labels labels);

    /** The labels of a template, which gets the lowest free ID if it has none. */
    final Labels labels(Template template) {
        Labels found = labels.get(template);
        if (found == null) {
            if (usedIds.nextClearBit(Template.MIN_ID) > Template.MAX_ID) {
                usedIds.clear();
            }
            found = new Labels(template, template.id() != 0 ? template.id() : usedIds.nextClearBit(Template.MIN_ID));
            usedIds.set(found.id);
            labels.put(template, found);
        }
        return found;
    }

    /** The escaped name of the element of a basicList, whose template takes no ID. */
    final byte[] elementName(Template values) {
        Labels found = valueLabels.get(values);
        if (found == null) {
            found = new Labels(values, 0);
            valueLabels.put(values, found);
        }
        return found.keys[0];
    }

    final int templateId(ListView list) {
        Template template = list.template();
        return template == null ? list.templateId() : labels(template).id;
    }

    /** The name of the list's semantic, or its number if IANA has not assigned it. */
    static String semantic(ListView list) {
        ListSemantic semantic = ListSemantic.ofCode(list.semanticCode());
        return semantic == null ? Integer.toString(list.semanticCode()) : semantic.toString();
    }
}
