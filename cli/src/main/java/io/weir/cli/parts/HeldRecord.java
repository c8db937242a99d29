package io.weir.cli.parts;

import io.weir.api.FieldSpecifier;
import io.weir.api.Template;
import io.weir.api.internal.ListContext;
import io.weir.api.internal.ListNames;
import io.weir.api.internal.ListVisitor;
import io.weir.api.internal.LongMap;
import io.weir.api.internal.Octets;
import io.weir.api.internal.RecordView;
import org.jspecify.annotations.Nullable;

/** A copy of one borrowed record after another, which unlike {@link RecordView#copy} allocates nothing for each. */
final class HeldRecord implements ListContext, ListVisitor {
    private final RecordView view = new RecordView();
    private final ListNames names = new ListNames();
    private final LongMap<Template> templates = new LongMap<>();
    private byte[] octets = new byte[512];
    private byte[] source = octets;

    /** The copy is valid until the next call. */
    RecordView hold(RecordView record) {
        int length = record.end() - record.start();
        octets = length > octets.length ? new byte[2 * length] : octets;
        source = record.array();
        System.arraycopy(source, record.start(), octets, 0, length);
        names.clear();
        names.adoptLongLengths(record.context(), record.start(), record.end(), -record.start());
        record.visitLists(this);
        view.wrap(record.template(), octets, 0, length, this, record.domain()).exportedWith(record);
        return view;
    }

    @Override
    public void onTemplate(int position, @Nullable Template template) {
        if (template == null) {
            templates.remove(Octets.u16(source, position));
        } else {
            templates.put(Octets.u16(source, position), template);
        }
    }

    @Override
    public void onElement(FieldSpecifier element) {
        names.add(element);
    }

    @Override
    public @Nullable Template template(int id) {
        return templates.get(id);
    }

    @Override
    public FieldSpecifier specifier(long enterprise, int id, int length) {
        return names.specifier(enterprise, id, length);
    }

    @Override
    public int longLength(int position) {
        return names.longLength(position);
    }
}
