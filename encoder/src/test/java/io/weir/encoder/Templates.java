package io.weir.encoder;

import io.weir.api.FieldSpecifier;
import io.weir.api.InformationElement;
import io.weir.api.Template;

/** Shorthand for declaring templates from elements and field specifiers. */
final class Templates {
    private Templates() {}

    static Template of(Object... fields) {
        return with(Template.builder(), fields).build();
    }

    static Template numbered(int id, Object... fields) {
        return with(Template.builder().id(id), fields).build();
    }

    static Template.Builder with(Template.Builder builder, Object... fields) {
        for (Object field : fields) {
            builder.field(field instanceof InformationElement element ? element.specifier() : (FieldSpecifier) field);
        }
        return builder;
    }
}
