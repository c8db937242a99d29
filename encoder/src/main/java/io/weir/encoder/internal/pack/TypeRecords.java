package io.weir.encoder.internal.pack;

import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.Template;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The records that describe enterprise elements (RFC 5610 section 3.9, Table 4). */
final class TypeRecords {
    static final Template TEMPLATE = Template.builder()
            .name("of type records")
            .scope(Iana.INFORMATION_ELEMENT_ID)
            .scope(Iana.PRIVATE_ENTERPRISE_NUMBER)
            .field(Iana.INFORMATION_ELEMENT_DATA_TYPE)
            .field(Iana.INFORMATION_ELEMENT_SEMANTICS)
            .field(Iana.INFORMATION_ELEMENT_UNITS)
            .field(Iana.INFORMATION_ELEMENT_RANGE_BEGIN)
            .field(Iana.INFORMATION_ELEMENT_RANGE_END)
            .field(Iana.INFORMATION_ELEMENT_NAME)
            .field(Iana.INFORMATION_ELEMENT_DESCRIPTION)
            .build();

    static final int SCOPE_LENGTH = 6;
    private static final int FIXED_LENGTH = 26;
    private static final int LONGEST_PREFIX = 3;

    private TypeRecords() {}

    /** The record; without the description if it would be longer than the limit, and null if it still is. */
    static byte @Nullable [] of(InformationElement element, int limit) {
        byte[] record = encode(element, element.description());
        if (record.length > limit) {
            record = encode(element, "");
        }
        return record.length > limit ? null : record;
    }

    private static byte[] encode(InformationElement element, String descriptionText) {
        byte[] name = element.name().getBytes(StandardCharsets.UTF_8);
        byte[] description = descriptionText.getBytes(StandardCharsets.UTF_8);
        ByteBuffer out = ByteBuffer.allocate(FIXED_LENGTH + 2 * LONGEST_PREFIX + name.length + description.length);
        out.putShort((short) element.id()).putInt((int) element.enterprise());
        out.put((byte) element.type().code()).put((byte) element.semantics().code());
        out.putShort((short) element.units().code());
        out.putLong(element.rangeBegin()).putLong(element.rangeEnd());
        putString(out, name);
        putString(out, description);
        return Arrays.copyOf(out.array(), out.position());
    }

    private static void putString(ByteBuffer out, byte[] text) {
        if (text.length < 255) {
            out.put((byte) text.length);
        } else {
            out.put((byte) 255).putShort((short) text.length);
        }
        out.put(text);
    }
}
