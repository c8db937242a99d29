package io.weir.collector.internal.origin;

import io.weir.api.DataType;
import io.weir.api.ElementSemantics;
import io.weir.api.FieldSpecifier;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.Template;
import io.weir.api.internal.Layout;
import java.util.Set;

/** Tells which options records describe an exporter, and so hold for all its later records. */
final class Facts {
    /** These change what the numbers of a flow mean. */
    private static final Set<InformationElement> MEASURES = Set.of(
            Iana.SAMPLING_INTERVAL,
            Iana.SAMPLER_RANDOM_INTERVAL,
            Iana.SELECTOR_ALGORITHM,
            Iana.SAMPLING_PACKET_INTERVAL,
            Iana.SAMPLING_PACKET_SPACE,
            Iana.SAMPLING_TIME_INTERVAL,
            Iana.SAMPLING_TIME_SPACE,
            Iana.SAMPLING_SIZE,
            Iana.SAMPLING_POPULATION,
            Iana.SAMPLING_PROBABILITY,
            Iana.FLOW_SELECTOR_ALGORITHM,
            Iana.SAMPLING_FLOW_INTERVAL,
            Iana.SAMPLING_FLOW_SPACING,
            Iana.SYSTEM_INIT_TIME_MILLISECONDS,
            Iana.OBSERVATION_DOMAIN_NAME,
            Iana.ORIGINAL_OBSERVATION_DOMAIN_ID);

    private static final Set<InformationElement> SETTINGS = Set.of(
            Iana.SELECTOR_ID,
            Iana.INTERFACE_NAME,
            Iana.INTERFACE_DESCRIPTION,
            Iana.FLOW_ACTIVE_TIMEOUT,
            Iana.FLOW_IDLE_TIMEOUT,
            Iana.HASH_DIGEST_OUTPUT);

    /** Routers give a whole table the same scope, and tell its rows apart by one of these. */
    private static final Set<InformationElement> KEYS = Set.of(
            Iana.INGRESS_INTERFACE,
            Iana.EGRESS_INTERFACE,
            Iana.SAMPLER_ID,
            Iana.SELECTOR_ID,
            Iana.INGRESS_VRFID,
            Iana.EGRESS_VRFID,
            Iana.APPLICATION_ID);

    private static final Set<DataType> TIMES = Set.of(
            DataType.DATE_TIME_SECONDS,
            DataType.DATE_TIME_MILLISECONDS,
            DataType.DATE_TIME_MICROSECONDS,
            DataType.DATE_TIME_NANOSECONDS);

    private Facts() {}

    /** Whether these options records state a setting or a name, and not an event or a count to add up. */
    static boolean areStatedBy(Template options) {
        boolean setting = false;
        boolean text = false;
        boolean passing = Layout.of(options).hasLists();
        for (int i = options.scopeCount(); i < options.fields().size(); i++) {
            InformationElement element = options.fields().get(i).element();
            if (element.semantics() == ElementSemantics.DELTA_COUNTER) {
                return false;
            }
            setting |= MEASURES.contains(element) || SETTINGS.contains(element);
            text |= element.type() == DataType.STRING;
            passing |= isPassing(element);
        }
        return setting || (text && !passing);
    }

    static boolean isMeasure(Template options) {
        for (FieldSpecifier field : options.fields()) {
            if (MEASURES.contains(field.element())) {
                return true;
            }
        }
        return false;
    }

    /** Whether a field is among those that say what its record is about. */
    static boolean isKey(Template options, int field) {
        InformationElement element = options.fields().get(field).element();
        // A selection sequence lists its selectors, and its scope is all that tells it from others.
        return field < options.scopeCount()
                || (field < Long.SIZE && KEYS.contains(element) && options.indexOf(Iana.SELECTION_SEQUENCE_ID) != 0);
    }

    /** Whether an element's value changes while the exporter stays the same. */
    static boolean isPassing(InformationElement element) {
        return element.semantics() == ElementSemantics.TOTAL_COUNTER
                || (TIMES.contains(element.type()) && !element.equals(Iana.SYSTEM_INIT_TIME_MILLISECONDS));
    }
}
