package io.weir.encoder.internal.profile;

import io.weir.api.Template;
import io.weir.api.internal.ListNames;
import io.weir.api.internal.RecordView;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The flat profile, for collectors that know neither lists nor common properties. */
final class Flattener implements Translator {
    private final Map<Template, FlatForm> forms = new HashMap<>();
    private final RecordBuffer out = new RecordBuffer();
    private final ListNames noNames = new ListNames();
    private final ListedFields listed = new ListedFields();

    @Override
    public @Nullable RecordView translate(RecordView record) {
        FlatForm form = formOf(record.template());
        if (form.isUnchanged()) {
            return record;
        }
        out.clear();
        Template wire = form.write(record, listed, out);
        if (wire == null && record.template().scopeCount() == 0) {
            throw new Refusal("it holds only lists, which profile=flat leaves out");
        }
        if (wire == null) {
            return null;
        }
        if (out.length() > 0xffff) {
            throw new Refusal("it is larger than a message even without its lists");
        }
        return out.asRecord(wire, noNames, record.domain());
    }

    private FlatForm formOf(Template template) {
        FlatForm form = forms.get(template);
        if (form == null) {
            form = new FlatForm(template);
            forms.put(template, form);
        }
        return form;
    }

    @Override
    public List<Template> wireTemplates(Template template) {
        FlatForm form = forms.get(template);
        return form == null ? List.of(template) : form.wireTemplates();
    }

    @Override
    public void forget(Template template) {
        forms.remove(template);
    }

    @Override
    public int size() {
        return forms.size();
    }

    @Override
    public void forgetAll() {
        forms.clear();
    }
}
