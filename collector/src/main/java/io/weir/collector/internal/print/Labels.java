package io.weir.collector.internal.print;

import io.weir.api.DataRecord;
import io.weir.api.FieldSpecifier;
import io.weir.api.InformationElement;
import io.weir.api.Template;
import io.weir.api.internal.RecordView;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a printer works out once for each template. It does not refer to the template, so that both can be freed. */
public final class Labels {
    final int id;

    /** The escaped key of each field, and then of each fixed value. */
    final byte[][] keys;

    final boolean[] lists;
    final int widest;
    final @Nullable RecordView fixed;

    /** Whether a record of the template has been printed. */
    boolean introduced;

    Labels(Template template, int id) {
        this.id = id;
        List<FieldSpecifier> fields = new ArrayList<>(template.fields());
        DataRecord values = template.fixedValues();
        fixed = values == null ? null : RecordView.of(values);
        if (values != null) {
            fields.addAll(values.template().fields());
        }
        keys = new byte[fields.size()][];
        lists = new boolean[fields.size()];
        Map<String, Integer> repeats = new HashMap<>();
        TextBuffer text = new TextBuffer();
        int width = 0;
        for (int i = 0; i < keys.length; i++) {
            String name = name(fields.get(i).element());
            String key = name;
            int repeat = repeats.getOrDefault(name, 1);
            while (repeats.putIfAbsent(key, 1) != null) {
                key = name + "#" + ++repeat;
            }
            repeats.put(name, repeat);
            text.truncate(0);
            keys[i] = text.escaped(key).toArray();
            lists[i] = fields.get(i).element().type().isList();
            width = Math.max(width, keys[i].length);
        }
        widest = width;
    }

    /** Keys that start with @ describe the record, so no element may have one. */
    private static String name(InformationElement element) {
        return element.name().startsWith("@") ? element.enterprise() + "/" + element.id() : element.name();
    }
}
