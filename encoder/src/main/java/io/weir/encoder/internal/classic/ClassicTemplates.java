package io.weir.encoder.internal.classic;

import io.weir.api.Template;
import io.weir.encoder.internal.batch.DomainMap;

/** A template for each set of columns, so that the many templates of a meter or a mediator become a few. */
final class ClassicTemplates {
    private final DomainMap<Template> byColumns = new DomainMap<>();

    Template of(long columns) {
        Template template = byColumns.get(columns);
        if (template == null) {
            Template.Builder builder = Template.builder().name("of a classic flow");
            for (long rest = columns; rest != 0; rest &= rest - 1) {
                builder.field(FlowColumn.first(rest).field);
            }
            template = builder.build();
            byColumns.add(columns, template);
        }
        return template;
    }

    int size() {
        return byColumns.values().size();
    }

    void clear() {
        byColumns.clear();
    }
}
