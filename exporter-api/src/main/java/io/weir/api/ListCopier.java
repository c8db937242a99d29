package io.weir.api;

import io.weir.api.internal.ListVisitor;
import io.weir.api.internal.Octets;
import io.weir.api.internal.RecordView;
import org.jspecify.annotations.Nullable;

/** Makes a list that was copied octet for octet name the same templates and elements in its new record. */
final class ListCopier implements ListVisitor {
    private final RecordCursor cursor;
    private int shift;

    ListCopier(RecordCursor cursor) {
        this.cursor = cursor;
    }

    void adopt(RecordView source, int field, int target) {
        int start = source.offset(field);
        shift = target - start;
        source.list(field).visit(this);
        cursor.names().adoptLongLengths(source.context(), start, start + source.length(field), shift);
    }

    @Override
    public void onTemplate(int position, @Nullable Template template) {
        if (template == null) {
            throw cursor.badValue("the list that was copied names a template that is not known.");
        }
        Octets.put16(cursor.octets, position + shift, cursor.names().add(template, position + shift));
    }

    @Override
    public void onElement(FieldSpecifier element) {
        cursor.names().add(element);
    }
}
