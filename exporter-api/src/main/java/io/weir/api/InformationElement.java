package io.weir.api;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A named, typed attribute that a record can carry. {@link Iana} has the standard ones; {@link #builder} declares your
 * own. Immutable. Two elements are equal if enterprise and ID are.
 */
public final class InformationElement {
    /** The enterprise number under which IANA's elements have their reverse twins (RFC 5103 section 6.1). */
    public static final long REVERSE_ENTERPRISE = 29305;

    /** The enterprise number reserved for documentation (RFC 5612). */
    public static final long EXAMPLE_ENTERPRISE = 32473;

    private static final int MAX_ID = 0x7fff;

    private final long enterprise;
    private final int id;
    private final String name;
    private final DataType type;
    private final ElementSemantics semantics;
    private final Units units;
    private final long rangeBegin;
    private final long rangeEnd;
    private final String description;
    private final boolean announced;
    private final FieldSpecifier specifier;

    private InformationElement(Builder builder) {
        enterprise = builder.enterprise;
        id = builder.id;
        name = builder.name;
        type = builder.type;
        semantics = builder.semantics;
        units = builder.units;
        rangeBegin = builder.rangeBegin;
        rangeEnd = builder.rangeEnd;
        description = builder.description;
        announced = builder.announced && enterprise != 0 && enterprise != REVERSE_ENTERPRISE;
        specifier = new FieldSpecifier(this, type.length(), 0);
    }

    /** Starts to declare an element under a private enterprise number, or under 0 for IANA. */
    public static Builder builder(long enterprise, int id, String name, DataType type) {
        return new Builder(enterprise, id, name, type);
    }

    /** An element of which only the numbers are known: an octet array named {@code PEN/ID}, with no type record. */
    public static InformationElement unknown(long enterprise, int id) {
        return builder(enterprise, id, enterprise + "/" + id, DataType.OCTET_ARRAY)
                .withoutTypeRecord()
                .build();
    }

    /** The private enterprise number, or 0 for IANA. */
    public long enterprise() {
        return enterprise;
    }

    /** The ID, without the enterprise bit. */
    public int id() {
        return id;
    }

    public String name() {
        return name;
    }

    public DataType type() {
        return type;
    }

    public ElementSemantics semantics() {
        return semantics;
    }

    public Units units() {
        return units;
    }

    /** The lowest meaningful value, unsigned. Both ends are 0 if no range is stated. */
    public long rangeBegin() {
        return rangeBegin;
    }

    /** The highest meaningful value, unsigned. */
    public long rangeEnd() {
        return rangeEnd;
    }

    public String description() {
        return description;
    }

    /** Whether an exporter describes this element in a type record (RFC 5610). */
    public boolean hasTypeRecord() {
        return announced;
    }

    /** Whether this is one of IANA's elements and RFC 5103 gives it a reverse. */
    public boolean isReversible() {
        return enterprise == 0
                && switch (id) {
                    case 40, 41, 42, 130, 131, 137, 145, 148, 149, 163, 164, 165, 166, 167, 168, 173 -> false;
                    case 210, 211, 212, 213, 214, 215, 216, 217, 239 -> false;
                    default -> true;
                };
    }

    /**
     * The same quantity for the reverse direction of a biflow. Call it when declaring, as it allocates. This is for
     * IANA's elements; {@code DirectionalExtension.twinOf} gives the twin of an extension's own.
     */
    public InformationElement reverse() {
        if (!isReversible()) {
            throw new IllegalArgumentException(name + " has no reverse element (RFC 5103 section 6)");
        }
        String reverseName = "reverse" + Character.toUpperCase(name.charAt(0)) + name.substring(1);
        return builder(REVERSE_ENTERPRISE, id, reverseName, type)
                .semantics(semantics)
                .units(units)
                .range(rangeBegin, rangeEnd)
                .build();
    }

    /** This element as a field of its type's full length. */
    public FieldSpecifier specifier() {
        return specifier;
    }

    /** This element as a field of reduced size or, for strings, octet arrays and lists, of fixed length. */
    public FieldSpecifier withLength(int length) {
        if (!type.allowsLength(length)) {
            throw new IllegalArgumentException(name + " is of type " + type + ", which cannot have length " + length);
        }
        return length == type.length() ? specifier : new FieldSpecifier(this, length, 0);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof InformationElement that && id == that.id && enterprise == that.enterprise;
    }

    @Override
    public int hashCode() {
        return (int) enterprise * 31 + id;
    }

    @Override
    public String toString() {
        return name;
    }

    /** Collects the definition of an element, on one thread. */
    public static final class Builder {
        private final long enterprise;
        private final int id;
        private final String name;
        private final DataType type;
        private ElementSemantics semantics;
        private Units units = Units.NONE;
        private long rangeBegin;
        private long rangeEnd;
        private String description = "";
        private boolean announced = true;

        private Builder(long enterprise, int id, String name, DataType type) {
            if (enterprise >>> Integer.SIZE != 0) {
                throw new IllegalArgumentException("an enterprise number has 32 bits, but was " + enterprise);
            }
            if (id < 0 || id > MAX_ID) {
                throw new IllegalArgumentException("an element ID is at most " + MAX_ID + ", but was " + id);
            }
            if (name.isEmpty()) {
                throw new IllegalArgumentException("element " + enterprise + "/" + id + " needs a name");
            }
            this.enterprise = enterprise;
            this.id = id;
            this.name = text("name", name);
            this.type = type;
            semantics = type.isList() ? ElementSemantics.LIST : ElementSemantics.DEFAULT;
        }

        /** Sets the semantics, which must {@linkplain ElementSemantics#suits suit} the type. */
        public Builder semantics(ElementSemantics semantics) {
            // A few of IANA's own elements break the rule.
            if (enterprise != 0 && enterprise != REVERSE_ENTERPRISE && !semantics.suits(type)) {
                throw new IllegalArgumentException(name + " is of type " + type + ", which cannot have the semantics "
                        + semantics + " (RFC 5610 section 3.10)");
            }
            this.semantics = semantics;
            return this;
        }

        public Builder units(Units units) {
            this.units = Objects.requireNonNull(units, "units");
            return this;
        }

        /** States the meaningful values, as unsigned numbers. This informs collectors; writers do not enforce it. */
        public Builder range(long begin, long end) {
            if (Long.compareUnsigned(begin, end) > 0) {
                throw new IllegalArgumentException("the range of " + name + " begins at " + Long.toUnsignedString(begin)
                        + ", after its end " + Long.toUnsignedString(end));
            }
            rangeBegin = begin;
            rangeEnd = end;
            return this;
        }

        public Builder description(String description) {
            this.description = text("description", description);
            return this;
        }

        /** Sends no type record for this element, as when collectors know it already. */
        public Builder withoutTypeRecord() {
            announced = false;
            return this;
        }

        public InformationElement build() {
            return new InformationElement(this);
        }

        private String text(String what, String text) {
            for (int i = 0; i < text.length(); ) {
                int character = text.codePointAt(i);
                if (character == 0 || (character >= Character.MIN_SURROGATE && character <= Character.MAX_SURROGATE)) {
                    throw new IllegalArgumentException("the " + what + " of element " + enterprise + "/" + id
                            + " must not hold " + (character == 0 ? "U+0000" : "a lone surrogate"));
                }
                i += Character.charCount(character);
            }
            return text;
        }
    }
}
