package io.weir.collector.internal.read;

import io.weir.api.FieldSpecifier;
import io.weir.api.Iana;
import io.weir.api.Template;
import io.weir.api.internal.MalformedRecordException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The template of an expanded record, as a path in a tree: first the record's own template, then that of each set of
 * values that was appended. Walking a known path does not allocate.
 */
final class Shape {
    private static final int MAX_FIELDS = 0xffff;

    private final Tree tree;
    private final @Nullable Shape parent;
    private final @Nullable Template part;
    private final Map<Template, Shape> children = new HashMap<>();
    private TemplatePool.@Nullable Entry joined;

    /** All shapes of one reader. It starts afresh when it has grown too large. */
    static final class Tree {
        private static final int MAX_WEIGHT = 65_536;

        private final TemplatePool pool;
        private final boolean dropsIds;
        private Shape root;
        private int weight;

        Tree(TemplatePool pool, boolean dropsIds) {
            this.pool = pool;
            this.dropsIds = dropsIds;
            root = new Shape(this, null, null);
        }

        Shape root() {
            if (weight > MAX_WEIGHT) {
                root = new Shape(this, null, null);
                weight = 0;
            }
            return root;
        }

        /** Whether this field of a record or of its properties is in the expanded record. */
        boolean keeps(Template template, int field, boolean appended) {
            if (field < template.scopeCount()) {
                return !appended;
            }
            // A record needs at least one octet, whatever its ID stands for.
            return !dropsIds
                    || !template.fields().get(field).element().equals(Iana.COMMON_PROPERTIES_ID)
                    || (!appended && field == 0 && !hasOtherOctets(template));
        }

        private static boolean hasOtherOctets(Template template) {
            for (int i = 1; i < template.fields().size(); i++) {
                FieldSpecifier field = template.fields().get(i);
                if (field.length() > 0 && !field.element().equals(Iana.COMMON_PROPERTIES_ID)) {
                    return true;
                }
            }
            return false;
        }
    }

    private Shape(Tree tree, @Nullable Shape parent, @Nullable Template part) {
        this.tree = tree;
        this.parent = parent;
        this.part = part;
    }

    Shape then(Template next) {
        Shape child = children.get(next);
        if (child == null) {
            child = new Shape(tree, this, next);
            children.put(next, child);
            tree.weight += 8 + next.fields().size();
        }
        return child;
    }

    Template template() {
        if (joined == null || joined.template == null) {
            List<FieldSpecifier> fields = new ArrayList<>();
            Template own = collect(fields);
            if (fields.size() > MAX_FIELDS || fields.stream().allMatch(field -> field.length() == 0)) {
                throw new MalformedRecordException("with its common properties it has " + fields.size() + " fields");
            }
            joined = tree.pool.intern(
                    own.id(),
                    own.scopeCount(),
                    fields,
                    own.notes().stream().map(Note::of).toList());
        }
        return Objects.requireNonNull(joined.template);
    }

    /** Adds the fields along the path, and returns its first template. */
    private Template collect(List<FieldSpecifier> fields) {
        Template template = Objects.requireNonNull(part);
        boolean appended = parent != null && parent.part != null;
        Template own = appended ? Objects.requireNonNull(parent).collect(fields) : template;
        for (int i = 0; i < template.fields().size(); i++) {
            FieldSpecifier field = template.fields().get(i);
            if (tree.keeps(template, i, appended)) {
                // A list of fixed length may grow.
                fields.add(field.element().type().isList() ? field.element().specifier() : field);
            }
        }
        return own;
    }
}
