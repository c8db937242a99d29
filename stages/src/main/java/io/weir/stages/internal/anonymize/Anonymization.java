package io.weir.stages.internal.anonymize;

import io.weir.api.DataRecord;
import io.weir.api.Exporter;
import io.weir.api.FieldSpecifier;
import io.weir.api.Template;
import io.weir.api.internal.RecordView;
import io.weir.stages.internal.template.DerivedTemplates;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Hands anonymous records to an exporter, under templates that say so. For one thread at a time. */
public final class Anonymization {
    /** More than an exporter has IDs for in one domain. */
    private static final int MAX_TEMPLATES = 1 << 16;

    private final CryptoPan pseudonyms;
    private final MacPseudonyms macs;
    private final Exporter next;
    private final Rewriter rewriter;
    private final Map<Template, Plan> plans = new HashMap<>();

    public Anonymization(byte[] key, Exporter next) {
        this.next = next;
        pseudonyms = new CryptoPan(key);
        macs = new MacPseudonyms(key);
        rewriter = new Rewriter(pseudonyms, macs, this);
    }

    public boolean export(RecordView record) {
        if (plans.size() >= MAX_TEMPLATES) {
            for (Template template : new ArrayList<>(plans.keySet())) {
                withdraw(template);
            }
        }
        return rewriter.rewrite(record, of(record.template())).lendTo(next);
    }

    public void withdraw(Template template) {
        Plan plan = plans.remove(template);
        if (plan != null) {
            next.withdraw(plan.output);
        }
    }

    Plan of(Template template) {
        Plan plan = plans.get(template);
        if (plan == null) {
            plan = new Plan(template, anonymous(template));
            plans.put(template, plan);
        }
        return plan;
    }

    /** The template with pseudonyms in its fixed values and notes, and with the announcements. */
    private Template anonymous(Template input) {
        Template.Builder output = DerivedTemplates.from(input, field -> true, this::twinOf);
        List<FieldSpecifier> all = new ArrayList<>(input.fields());
        DataRecord fixed = input.fixedValues();
        if (fixed != null) {
            all.addAll(fixed.template().fields());
        }
        Announcements.add(output, all);
        return output.build();
    }

    /** The usual rewriter may be in the middle of a record whose list names the template that these belong to. */
    private DataRecord twinOf(DataRecord values) {
        return new Rewriter(pseudonyms, macs, this)
                .rewrite(RecordView.of(values), new Plan(values.template(), values.template()));
    }
}
