package io.weir.encoder.internal.pack;

import io.weir.api.Iana;
import io.weir.api.Template;
import io.weir.encoder.internal.batch.Definition;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A template with the ID that it has in one domain of one destination. */
final class Binding {
    final Template template;
    final int id;

    /** All that its records need, in the order of sending. */
    final List<Definition> needs = new ArrayList<>();

    /** Those of them that end with this template. */
    final List<Definition> owned = new ArrayList<>();

    /** The templates that its fixed values name, and those of its notes. */
    final List<Binding> named = new ArrayList<>();

    /** The options template of its common properties. */
    @Nullable
    Binding properties;

    /** How many fixed values and standing records name it. While any does, it cannot be withdrawn. */
    int holders;

    /** How many standing records it has. */
    int standingRecords;

    /** The last walk through a record that met it. */
    long walk;

    /** Whether its records define or withdraw common properties themselves. */
    final boolean scopesProperties;

    Binding(Template template, int id) {
        this.template = template;
        this.id = id;
        scopesProperties = template.scopeCount() == 1
                && template.indexOf(Iana.COMMON_PROPERTIES_ID) == 0
                && template.fields().get(0).element().type().isUnsigned();
    }

    void own(Definition definition) {
        needs.add(definition);
        owned.add(definition);
    }

    static void hold(List<Binding> bindings, int change) {
        for (Binding binding : bindings) {
            binding.holders += change;
        }
    }
}
