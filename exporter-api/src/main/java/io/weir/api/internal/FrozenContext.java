package io.weir.api.internal;

import io.weir.api.FieldSpecifier;
import io.weir.api.Template;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the lists of a copied record named, kept apart from the writer or session, which moves on. */
final class FrozenContext implements ListContext, ListVisitor {
    private final Map<Integer, Template> templates = new HashMap<>();
    private final ListNames rest = new ListNames();
    private final byte[] array;

    FrozenContext(RecordView source) {
        array = source.array();
        source.visitLists(this);
        rest.adoptLongLengths(source.context(), source.start(), source.end(), -source.start());
    }

    ListNames names() {
        return rest;
    }

    @Override
    public void onTemplate(int position, @Nullable Template template) {
        if (template != null) {
            templates.put(Octets.u16(array, position), template);
        }
    }

    @Override
    public void onElement(FieldSpecifier element) {
        rest.add(element);
    }

    @Override
    public @Nullable Template template(int id) {
        return templates.get(id);
    }

    @Override
    public FieldSpecifier specifier(long enterprise, int id, int length) {
        return rest.specifier(enterprise, id, length);
    }

    @Override
    public int longLength(int position) {
        return rest.longLength(position);
    }
}
