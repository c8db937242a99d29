package io.weir.encoder.internal.batch;

import io.weir.api.internal.Octets;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Something that a collector learns once in a session: a template, or a data record that others depend on. It is ready
 * for the wire, and never changes, so it can wait in a queue while its template is withdrawn and its ID used again.
 */
public final class Definition {
    public static final int TEMPLATE_SET = 2;
    public static final int OPTIONS_TEMPLATE_SET = 3;
    public static final int RICH_TEMPLATE_SET = 4;

    /** The order is part of the spool's format. */
    public enum Kind {
        TEMPLATE,
        TYPE_RECORD,
        COMMON_PROPERTIES,
        STANDING_OPTIONS,
        /** Stands for all templates of its Set ID, and can only be withdrawn. */
        ALL_TEMPLATES
    }

    /** What is being defined: a template ID, an element, a scope. A session knows one definition of each. */
    public static final class Subject {
        final Kind kind;
        final long domain;
        final byte[] name;
        private final int hash;

        public Subject(Kind kind, long domain, byte[] name) {
            this.kind = kind;
            this.domain = domain;
            this.name = name;
            hash = (Arrays.hashCode(name) * 31 + Long.hashCode(domain)) * 31 + kind.hashCode();
        }

        public long domain() {
            return domain;
        }

        public byte[] name() {
            return name;
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Subject that
                    && kind == that.kind
                    && domain == that.domain
                    && Arrays.equals(name, that.name);
        }

        @Override
        public int hashCode() {
            return hash;
        }
    }

    final Subject subject;
    final int setId;
    final byte[] octets;

    /** What must be sent before this. */
    final List<Definition> needs;

    private final int weight;

    /** The last batch that asked for this. Only the packing side uses it. */
    long batch;

    public Definition(Subject subject, int setId, byte[] octets, List<Definition> needs) {
        this.subject = subject;
        this.setId = setId;
        this.octets = octets;
        this.needs = List.copyOf(needs);
        long sum = (long) Batch.SET_HEADER + octets.length;
        for (Definition need : needs) {
            sum += need.weight;
        }
        weight = (int) Math.min(sum, 1 << 20);
    }

    /** A template record, which starts with its ID. */
    public static Definition ofTemplate(long domain, int setId, byte[] octets, List<Definition> needs) {
        return new Definition(new Subject(Kind.TEMPLATE, domain, Arrays.copyOf(octets, 2)), setId, octets, needs);
    }

    public static Definition ofAllTemplates(long domain, int setId) {
        byte[] name = new byte[2];
        Octets.put16(name, 0, setId);
        return new Definition(new Subject(Kind.ALL_TEMPLATES, domain, name), setId, name, List.of());
    }

    public Subject subject() {
        return subject;
    }

    public int setId() {
        return setId;
    }

    public byte[] octets() {
        return octets;
    }

    public List<Definition> needs() {
        return needs;
    }

    public Kind kind() {
        return subject.kind;
    }

    /** The most octets that this takes in a message, together with all that it needs. */
    public int weight() {
        return weight;
    }

    /** Whether a collector that has learnt the one would learn nothing from the other. */
    @SuppressWarnings("ReferenceEquality") // The usual case, and the quick one.
    public boolean saysTheSameAs(Definition other) {
        if (this == other) {
            return true;
        }
        if (!Arrays.equals(octets, other.octets)) {
            return false;
        }
        if (kind() == Kind.TYPE_RECORD) {
            return true;
        }
        if (setId != other.setId || needs.size() != other.needs.size()) {
            return false;
        }
        for (int i = 0; i < needs.size(); i++) {
            if (!needs.get(i).saysTheSameAs(other.needs.get(i))) {
                return false;
            }
        }
        return true;
    }

    /** The set in which this template is withdrawn. */
    public int withdrawalSet() {
        return setId == OPTIONS_TEMPLATE_SET ? OPTIONS_TEMPLATE_SET : TEMPLATE_SET;
    }
}
