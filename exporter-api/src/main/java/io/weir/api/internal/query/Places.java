package io.weir.api.internal.query;

import io.weir.api.DataRecord;
import io.weir.api.InformationElement;
import io.weir.api.Template;
import io.weir.api.internal.RecordView;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The fields and fixed values of one template, and which of them some column has taken. */
final class Places {
    private final List<Place> all = new ArrayList<>();
    private final BitSet taken = new BitSet();

    Places(Template template) {
        add(template, null);
        DataRecord fixed = template.fixedValues();
        if (fixed != null) {
            add(fixed.template(), RecordView.of(fixed));
        }
    }

    private void add(Template template, @Nullable RecordView fixed) {
        for (int field = 0; field < template.fields().size(); field++) {
            all.add(new Place(template.fields().get(field).element(), fixed, field));
        }
    }

    /** The fields, and then the fixed values. */
    List<Place> all() {
        return all;
    }

    boolean isTaken(int index) {
        return taken.get(index);
    }

    /** As {@link #find}, for a column that shows the field. */
    @Nullable
    Place take(InformationElement... elements) {
        int index = indexOf(elements);
        if (index < 0) {
            return null;
        }
        taken.set(index);
        return all.get(index);
    }

    /** The first of these elements that the template has, unless an exporter gave it a length that changed its type. */
    @Nullable
    Place find(InformationElement... elements) {
        int index = indexOf(elements);
        return index < 0 ? null : all.get(index);
    }

    private int indexOf(InformationElement... elements) {
        for (InformationElement element : elements) {
            for (int i = 0; i < all.size(); i++) {
                InformationElement found = all.get(i).element();
                if (found.id() == element.id()
                        && found.enterprise() == element.enterprise()
                        && (found.type() == element.type()
                                || (found.type().isUnsigned() && element.type().isUnsigned()))) {
                    return i;
                }
            }
        }
        return -1;
    }
}
