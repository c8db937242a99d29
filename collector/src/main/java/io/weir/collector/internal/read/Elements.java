package io.weir.collector.internal.read;

import io.weir.api.DataRecord;
import io.weir.api.DataType;
import io.weir.api.ElementSemantics;
import io.weir.api.FieldSpecifier;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.Units;
import io.weir.api.internal.LongMap;
import io.weir.collector.ReadProblem;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;

/** The elements of one domain of one session: the registry's, and those learnt from type records (RFC 5610). */
final class Elements {
    private static final int MAX_NAME = 255;

    private final Decoder decoder;
    private final TransportSession session;
    private final LongMap<Learnt> learnt = new LongMap<>();
    private final Set<String> names = new HashSet<>();
    private long version;

    /** An element as its first type record described it, and as it is used. */
    private record Learnt(InformationElement described, InformationElement used, boolean conflicting) {}

    Elements(Decoder decoder, TransportSession session) {
        this.decoder = decoder;
        this.session = session;
    }

    /** The same only while {@link #find} answers the same, in any domain of the reader. */
    long version() {
        return version;
    }

    InformationElement find(long enterprise, int id) {
        InformationElement known = decoder.registry.find(enterprise, id);
        if (known != null) {
            return known;
        }
        Learnt element = learnt.get(ReceivedTemplate.pack(enterprise, id, 0));
        return element == null ? InformationElement.unknown(enterprise, id) : element.used;
    }

    /** The element as a field. If its type cannot have that length, it keeps its name and takes a type that can. */
    static FieldSpecifier fit(InformationElement element, int length, boolean mayWiden) {
        DataType type = element.type();
        if (type.allowsLength(length)) {
            return element.withLength(length);
        }
        boolean widens = mayWiden && (type.isUnsigned() || type.isSigned()) && length > 0 && length <= Long.BYTES;
        DataType wide = type.isSigned() ? DataType.SIGNED64 : DataType.UNSIGNED64;
        return InformationElement.builder(
                        element.enterprise(), element.id(), element.name(), widens ? wide : DataType.OCTET_ARRAY)
                .semantics(widens ? element.semantics() : ElementSemantics.DEFAULT)
                .withoutTypeRecord()
                .build()
                .withLength(length);
    }

    void learn(DataRecord record) {
        long enterprise = number(record, Iana.PRIVATE_ENTERPRISE_NUMBER) & 0xffffffffL;
        int id = (int) number(record, Iana.INFORMATION_ELEMENT_ID) & 0x7fff;
        if (decoder.registry.find(enterprise, id) != null) {
            return;
        }
        String numbers = enterprise + "/" + id;
        DataType type = DataType.ofCode((int) number(record, Iana.INFORMATION_ELEMENT_DATA_TYPE));
        ElementSemantics semantics = ElementSemantics.ofCode((int) number(record, Iana.INFORMATION_ELEMENT_SEMANTICS));
        if (type == null || semantics == null || !semantics.suits(type)) {
            session.report(
                    ReadProblem.Kind.IGNORED,
                    "the type record for " + numbers + " has no valid pair of type and semantics, and is ignored");
            return;
        }
        String name = text(record, Iana.INFORMATION_ELEMENT_NAME);
        InformationElement described =
                describe(record, enterprise, id, name.isEmpty() ? numbers : name, type, semantics);
        long key = ReceivedTemplate.pack(enterprise, id, 0);
        Learnt earlier = learnt.get(key);
        if (earlier == null) {
            if (session.reserve(
                    512 + 2 * (name.length() + described.description().length()), "a type record")) {
                InformationElement used =
                        claim(name) ? described : describe(record, enterprise, id, numbers, type, semantics);
                learnt.put(key, new Learnt(described, used, false));
                version = decoder.newVersion();
            }
        } else if (!earlier.conflicting && !TemplatePool.sameDefinition(earlier.described, described)) {
            learnt.put(key, new Learnt(described, InformationElement.unknown(enterprise, id), true));
            version = decoder.newVersion();
            session.report(
                    ReadProblem.Kind.IGNORED,
                    "the type records for " + numbers + " conflict, so its values are kept as octets");
        }
    }

    /** Whether the name was free, and cannot be taken for a key that the JSON format makes up. */
    private boolean claim(String name) {
        return !name.isEmpty()
                && name.length() <= MAX_NAME
                && !name.matches("(?s)@.*|\\d+/\\d+|.*#\\d+")
                && decoder.registry.find(name) == null
                && names.add(name);
    }

    private static InformationElement describe(
            DataRecord record, long enterprise, int id, String name, DataType type, ElementSemantics semantics) {
        Units units = Units.ofCode((int) number(record, Iana.INFORMATION_ELEMENT_UNITS));
        long begin = number(record, Iana.INFORMATION_ELEMENT_RANGE_BEGIN);
        long end = number(record, Iana.INFORMATION_ELEMENT_RANGE_END);
        InformationElement.Builder element = InformationElement.builder(enterprise, id, name, type)
                .semantics(semantics)
                .units(Objects.requireNonNullElse(units, Units.NONE))
                .description(text(record, Iana.INFORMATION_ELEMENT_DESCRIPTION));
        return (Long.compareUnsigned(begin, end) <= 0 ? element.range(begin, end) : element).build();
    }

    /** The value, or 0 if it is absent, which is the default of every number in a type record. */
    private static long number(DataRecord record, InformationElement element) {
        int field = record.indexOf(element);
        return field >= 0 && typeOf(record, field).isUnsigned() ? record.unsigned(field) : 0;
    }

    private static String text(DataRecord record, InformationElement element) {
        int field = record.indexOf(element);
        String text = field >= 0 && typeOf(record, field) == DataType.STRING ? record.string(field) : "";
        return text.indexOf(0) < 0 ? text : "";
    }

    private static DataType typeOf(DataRecord record, int field) {
        return record.template().fields().get(field).element().type();
    }
}
