package io.weir.collector.internal.print;

import io.weir.api.DataType;
import io.weir.api.ElementSemantics;
import io.weir.api.InformationElement;
import io.weir.api.Units;
import io.weir.api.internal.Protocols;
import io.weir.api.internal.RecordView;
import org.jspecify.annotations.Nullable;

/** The names that IANA gives to the values of enumerated elements. */
public final class ValueNames {
    private static final String[] TCP_FLAGS = {"FIN", "SYN", "RST", "PSH", "ACK", "URG", "ECE", "CWR"};
    private static final String[] DIRECTIONS = {"ingress", "egress"};
    private static final String[] BIFLOW_DIRECTIONS = {"arbitrary", "initiator", "reverseInitiator", "perimeter"};
    private static final String[] END_REASONS = {
        "idle timeout", "active timeout", "end of Flow detected", "forced end", "lack of resources"
    };
    private static final String[] SELECTOR_ALGORITHMS = {
        "Systematic count-based Sampling",
        "Systematic time-based Sampling",
        "Random n-out-of-N Sampling",
        "Uniform probabilistic Sampling",
        "Property match Filtering",
        "Hash based Filtering using BOB",
        "Hash based Filtering using IPSX",
        "Hash based Filtering using CRC"
    };

    private ValueNames() {}

    /** Writes the name of the field's value in parentheses, if it has one. */
    static void put(TextBuffer out, RecordView record, int field) {
        InformationElement element = record.template().fields().get(field).element();
        boolean iana = element.enterprise() == 0 || element.enterprise() == InformationElement.REVERSE_ENTERPRISE;
        if (!iana || !element.type().isUnsigned() || record.length(field) > 2) {
            return;
        }
        int value = (int) record.unsigned(field);
        switch (element.id()) {
            case 6 -> flags(out, value);
            case 32, 139 ->
                out.put(" (type ")
                        .unsigned(value >> 8)
                        .put(", code ")
                        .unsigned(value & 0xff)
                        .put(')');
            default -> {
                Object name = name(element.id(), value);
                if (name != null) {
                    out.put(" (").put(name.toString()).put(')');
                }
            }
        }
    }

    /** The keyword of a common IP protocol, or null. */
    public static @Nullable String protocol(int number) {
        return Protocols.keyword(number);
    }

    private static @Nullable Object name(int elementId, int value) {
        return switch (elementId) {
            case 4, 193, 215 -> protocol(value);
            case 61 -> pick(DIRECTIONS, value);
            case 136 -> pick(END_REASONS, value - 1);
            case 239 -> pick(BIFLOW_DIRECTIONS, value);
            case 304 -> pick(SELECTOR_ALGORITHMS, value - 1);
            case 339 -> DataType.ofCode(value);
            case 344 -> ElementSemantics.ofCode(value);
            case 345 -> Units.ofCode(value);
            default -> null;
        };
    }

    private static @Nullable String pick(String[] names, int index) {
        return index >= 0 && index < names.length ? names[index] : null;
    }

    private static void flags(TextBuffer out, int bits) {
        String before = " (";
        for (int bit = 0; bit < TCP_FLAGS.length; bit++) {
            if ((bits & (1 << bit)) != 0) {
                out.put(before).put(TCP_FLAGS[bit]);
                before = " ";
            }
        }
        out.put((bits & 0xff) == 0 ? "" : ")");
    }
}
