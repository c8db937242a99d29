package io.weir.stages.internal.aggregate;

import io.weir.api.ElementSemantics;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.Units;
import java.util.List;
import java.util.Locale;

/** The way in which the values of an element are merged (draft-dressler-ipfix-aggregation section 5, RFC 7015). */
enum MergeFunction {
    SUM,
    MIN,
    MAX,
    OR,
    /** The value of the flow that started first. */
    FIRST,
    UNION;

    static MergeFunction of(InformationElement element) {
        if (isIana(element, Iana.EGRESS_INTERFACE)) {
            return UNION;
        }
        Kind kind = Kind.of(element.type());
        if (kind == Kind.UNSIGNED || kind == Kind.SIGNED || kind == Kind.FLOAT || kind == Kind.TIME) {
            // No registry marks minima and maxima but by their names, and IANA calls some of them counters.
            String name = forwardName(element);
            if (startsWithWord(name, "min", "minimum", "flowStart", "monitoringIntervalStart", "pathDelayMin")) {
                return MIN;
            }
            if (startsWithWord(name, "max", "maximum", "flowEnd", "monitoringIntervalEnd", "pathDelayMax")) {
                return isIana(element, Iana.FLOW_END_REASON) ? FIRST : MAX;
            }
            if (startsWithWord(name, "distinctCountOf")) {
                return MAX;
            }
            // The Media Delivery Index is that of a record's worst second.
            if (name.equals("mdiMediaLossRate") || name.equals("mdiDelayFactorMicroseconds")) {
                return MAX;
            }
            if (startsWithWord(name, "pathDelayMean")) {
                return FIRST;
            }
            if (name.endsWith("SumOfSquares") || startsWithWord(name, "connectionSum")) {
                return SUM;
            }
        }
        return switch (element.semantics()) {
            case DELTA_COUNTER, TOTAL_COUNTER -> SUM;
            case FLAGS -> kind == Kind.OCTETS ? FIRST : OR;
            default -> FIRST;
        };
    }

    /** Whether an element counts from the start of its flow, so that a later report includes the earlier ones. */
    static boolean isTotal(InformationElement element) {
        return of(element) == SUM
                && (element.semantics() == ElementSemantics.TOTAL_COUNTER
                        || element.name().endsWith("TotalSumOfSquares"));
    }

    /** Whether an element adds up packets or octets, of which a sampler sees its share. That is not so for flows. */
    static boolean countsTraffic(InformationElement element) {
        return of(element) == SUM
                && (List.of(Units.PACKETS, Units.OCTETS, Units.FRAMES).contains(element.units())
                        || element.name().matches("(?i).*(packet|pkt|octet|byte).*"));
    }

    static boolean isReverse(InformationElement element) {
        return element.enterprise() == InformationElement.REVERSE_ENTERPRISE
                || startsWithWord(element.name(), "reverse");
    }

    /** Whether the element is this one of IANA's, or its reverse. */
    static boolean isIana(InformationElement element, InformationElement iana) {
        return element.id() == iana.id()
                && (element.enterprise() == 0 || element.enterprise() == InformationElement.REVERSE_ENTERPRISE);
    }

    private static String forwardName(InformationElement element) {
        String name = element.name();
        int start = "reverse".length();
        return startsWithWord(name, "reverse")
                ? name.substring(start, start + 1).toLowerCase(Locale.ROOT) + name.substring(start + 1)
                : name;
    }

    private static boolean startsWithWord(String name, String... words) {
        for (String word : words) {
            if (name.length() > word.length()
                    && name.startsWith(word)
                    && Character.isUpperCase(name.charAt(word.length()))) {
                return true;
            }
        }
        return false;
    }
}
