package io.weir.api.internal;

import io.weir.api.FieldSpecifier;
import io.weir.api.Template;
import org.jspecify.annotations.Nullable;

/** What the lists of a copied record named, kept apart from the writer or session, which moves on. */
public final class FrozenContext implements ListContext, ListVisitor {
    private static final byte[] NO_OCTETS = {};

    private final LongMap<Template> templates = new LongMap<>();
    private final ListNames rest = new ListNames();
    private byte[] array = NO_OCTETS;

    /** Takes over from a record that is copied to the start of an array, in place of the record before. */
    public FrozenContext of(RecordView source) {
        array = source.array();
        rest.clear();
        source.visitLists(this);
        rest.adoptLongLengths(source.context(), source.start(), source.end(), -source.start());
        array = NO_OCTETS;
        return this;
    }

    ListNames names() {
        return rest;
    }

    @Override
    public void onTemplate(int position, @Nullable Template template) {
        if (template == null) {
            templates.remove(Octets.u16(array, position));
        } else {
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
