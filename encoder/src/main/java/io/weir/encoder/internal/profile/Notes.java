package io.weir.encoder.internal.profile;

import io.weir.api.DataRecord;
import io.weir.api.FieldSpecifier;
import io.weir.api.Iana;
import io.weir.api.Template;

/** Tells which field of its template a note is about, as those of RFC 6235 are. */
public final class Notes {
    private Notes() {}

    /** Whether the note is about an element that this template has. */
    public static boolean isAbout(DataRecord note, Template template) {
        if (isAboutAField(note)) {
            for (FieldSpecifier field : template.fields()) {
                if (field.element().id() == note.unsigned(1) && field.element().enterprise() == enterprise(note)) {
                    return true;
                }
            }
        }
        return false;
    }

    static boolean isAboutAField(DataRecord note) {
        return note.template().scopeCount() > 1 && note.indexOf(Iana.INFORMATION_ELEMENT_ID) == 1;
    }

    static long enterprise(DataRecord note) {
        int field = note.indexOf(Iana.PRIVATE_ENTERPRISE_NUMBER);
        return field < 0 ? 0 : note.unsigned(field);
    }
}
