package io.weir.encoder.internal.pack;

import io.weir.api.FieldSpecifier;
import io.weir.api.InformationElement;
import io.weir.api.Template;
import java.nio.ByteBuffer;
import java.util.List;

/** Template records as they are on the wire. */
final class TemplateRecords {
    private static final int ENTERPRISE_BIT = 0x8000;

    private TemplateRecords() {}

    /** A template or options template record (RFC 7011 section 3.4), with its ID still 0. */
    static byte[] template(Template template) {
        List<FieldSpecifier> fields = template.fields();
        boolean options = template.scopeCount() > 0;
        ByteBuffer out = ByteBuffer.allocate((options ? 6 : 4) + length(fields));
        out.putInt(fields.size());
        if (options) {
            out.putShort((short) template.scopeCount());
        }
        return put(out, fields).array();
    }

    /** A rich template record (draft-sommer-ipfix-richtemplate-00 section 2), with its ID still 0. */
    static byte[] richTemplate(Template template, List<FieldSpecifier> fixedFields, byte[] values) {
        List<FieldSpecifier> fields = template.fields();
        long propertiesId = template.commonPropertiesId();
        ByteBuffer out = ByteBuffer.allocate(8 + length(fields) + length(fixedFields) + values.length);
        out.putInt(fields.size()).putShort((short) fixedFields.size());
        out.putShort(propertiesId >>> Short.SIZE == 0 ? (short) propertiesId : 0);
        return put(put(out, fields), fixedFields).put(values).array();
    }

    private static int length(List<FieldSpecifier> fields) {
        int length = 0;
        for (FieldSpecifier field : fields) {
            length += field.element().enterprise() == 0 ? 4 : 8;
        }
        return length;
    }

    private static ByteBuffer put(ByteBuffer out, List<FieldSpecifier> fields) {
        for (FieldSpecifier field : fields) {
            InformationElement element = field.element();
            boolean enterprise = element.enterprise() != 0;
            out.putShort((short) (enterprise ? element.id() | ENTERPRISE_BIT : element.id()));
            out.putShort((short) field.length());
            if (enterprise) {
                out.putInt((int) element.enterprise());
            }
        }
        return out;
    }
}
