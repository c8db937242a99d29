package io.weir.api;

import org.jspecify.annotations.Nullable;

/** An element with the length that it has in a template or a basicList (RFC 7011 section 3.2). Immutable. */
public final class FieldSpecifier {
    /** The length of a field whose values each carry their own. */
    public static final int VARIABLE_LENGTH = 65535;

    private static final int SPLITTABLE = 1;
    private static final int SHORT_PREFIX = 2;
    private static final int LONG_PREFIX = 4;

    private final InformationElement element;
    private final int length;
    private final int options;
    private @Nullable Template asTemplate;

    FieldSpecifier(InformationElement element, int length, int options) {
        this.element = element;
        this.length = length;
        this.options = options;
    }

    public InformationElement element() {
        return element;
    }

    /** The length in octets, or {@link #VARIABLE_LENGTH}. */
    public int length() {
        return length;
    }

    /** Lets an exporter spread this list over several records when one would be too large. */
    public FieldSpecifier splittable() {
        if (!element.type().isList() || length != VARIABLE_LENGTH) {
            throw new IllegalArgumentException(
                    "only a list of variable length can be split, which " + this + " is not");
        }
        return new FieldSpecifier(element, length, options | SPLITTABLE);
    }

    public boolean isSplittable() {
        return (options & SPLITTABLE) != 0;
    }

    /** Writes lengths below 255 in one octet, which is the default for all but lists. */
    public FieldSpecifier shortPrefix() {
        return withPrefix(SHORT_PREFIX);
    }

    /** Writes every length in three octets, which is the default for lists. */
    public FieldSpecifier longPrefix() {
        return withPrefix(LONG_PREFIX);
    }

    private FieldSpecifier withPrefix(int prefix) {
        if (length != VARIABLE_LENGTH) {
            throw new IllegalArgumentException(this + " has a fixed length, and so no length prefix");
        }
        return new FieldSpecifier(element, length, (options & SPLITTABLE) | prefix);
    }

    boolean hasLongPrefix() {
        return element.type().isList() ? (options & SHORT_PREFIX) == 0 : (options & LONG_PREFIX) != 0;
    }

    /** The template of just this field, by which the values of a basicList are read as records. */
    public Template asTemplate() {
        // A race builds two equal templates, either of which will do.
        Template template = asTemplate;
        if (template == null) {
            template = Template.builder().name(element.name()).field(this).build();
            asTemplate = template;
        }
        return template;
    }

    /** Equal if element and length are: that is, if they are the same on the wire. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof FieldSpecifier that && length == that.length && element.equals(that.element);
    }

    @Override
    public int hashCode() {
        return element.hashCode() * 31 + length;
    }

    @Override
    public String toString() {
        return length == element.type().length() ? element.name() : element.name() + "[" + length + "]";
    }
}
