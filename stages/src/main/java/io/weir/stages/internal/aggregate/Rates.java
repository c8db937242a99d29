package io.weir.stages.internal.aggregate;

import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.Template;
import io.weir.api.internal.RecordView;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The sampling rates that exporters have stated in options records, each under the thing that it applies to. */
final class Rates {
    /** There are several rates, and nothing tells which of them applies. */
    static final double UNKNOWN = -1;

    /** What a rate can apply to, the narrowest first. */
    enum Subject {
        SEQUENCE(Iana.SELECTION_SEQUENCE_ID),
        /** Some exporters describe a selector, and name it as a sampler in their flows. */
        SAMPLER(Iana.SELECTOR_ID, Iana.SAMPLER_ID),
        TEMPLATE(Iana.TEMPLATE_ID),
        INTERFACE(Iana.INGRESS_INTERFACE, Iana.EGRESS_INTERFACE),
        POINT(Iana.OBSERVATION_POINT_ID),
        PROCESS(Iana.METERING_PROCESS_ID),
        LINE_CARD(Iana.LINE_CARD_ID),
        DOMAIN,
        /** The rate on which all samplers, or all interfaces, agree. */
        EVERY_SAMPLER,
        EVERY_INTERFACE,
        /** A selector of a sequence, by its position. Position 0 holds their number. */
        MEMBER;

        @SuppressWarnings("ImmutableEnumChecker") // An unmodifiable list of immutable elements.
        private final List<InformationElement> elements;

        Subject(InformationElement... elements) {
            this.elements = List.of(elements);
        }

        /** The field that names one of these in the records of a template. */
        @Nullable
        Field in(Template template) {
            for (InformationElement element : elements) {
                Field field = Field.identifier(template, element);
                if (field != null) {
                    return field;
                }
            }
            return null;
        }
    }

    private static final int MAX_ENTRIES = 1 << 17;

    // The words of a row: the key, which is exporter, subject and ID; then the value, the template that stated it, and
    // for a rate on which all agree, the only one who has given it.
    private static final int SUBJECT = 2;
    private static final int ID = 3;
    private static final int VALUE = 4;
    private static final int STATED_IN = 5;
    private static final int STATED_BY = 6;

    private final long[] key = new long[VALUE];
    private final Rows entries = new Rows(VALUE, STATED_BY + 1);
    private final SingleWarning full = new SingleWarning();
    private boolean changed;
    private int statedIn;

    boolean isEmpty() {
        return entries.size() == 0;
    }

    /** Makes the calls that follow speak of the exporter of this record. */
    void select(RecordView record) {
        key[0] = record.domain();
        key[1] = OriginalExporter.of(record);
    }

    /** Takes what an options record says, and returns whether a rate is now another. */
    boolean learn(RecordView options) {
        select(options);
        changed = false;
        statedIn = System.identityHashCode(options.template());
        StatedRateFields fields = StatedRateFields.of(options.template());
        double rate = fields == null ? StatedRateFields.NONE : fields.read(options);
        if (fields == null || rate == StatedRateFields.NONE) {
            learnSequence(options);
            return changed;
        }
        for (Subject subject : Subject.values()) {
            Field field = subject.in(options.template());
            long id = field == null ? 0 : field.word(options);
            // Interface 0 is no interface.
            if (subject == Subject.DOMAIN || (field != null && (id != 0 || subject != Subject.INTERFACE))) {
                double held = of(subject, id);
                boolean onlyRounded = !fields.canBeFractional() && held != rate && Math.round(held) == (long) rate;
                if (!onlyRounded) {
                    put(subject, 0, id, Double.doubleToLongBits(rate));
                    generalize(subject, id, rate);
                }
                break;
            }
        }
        return changed;
    }

    /** Flows often do not name what a rate was stated for. */
    private void generalize(Subject subject, long id, double rate) {
        switch (subject) {
            case SEQUENCE, SAMPLER -> agree(Subject.EVERY_SAMPLER, id, rate);
            case INTERFACE -> agree(Subject.EVERY_INTERFACE, id, rate);
            case POINT, PROCESS, LINE_CARD -> put(Subject.DOMAIN, 0, 0, Double.doubleToLongBits(rate));
            default -> {}
        }
    }

    private void agree(Subject all, long id, double rate) {
        int row = find(all, 0, 0);
        boolean alone = of(all, 0) == StatedRateFields.NONE || entries.get(row, STATED_BY) == id;
        row = put(all, 0, 0, Double.doubleToLongBits(alone || rate == of(all, 0) ? rate : UNKNOWN));
        if (row >= 0) {
            entries.set(row, STATED_BY, alone ? id : -1);
        }
    }

    /** Forgets the rates that the records of a template stated. */
    void forget(Template options) {
        for (int row = 0; row < entries.size(); row++) {
            if (entries.get(row, STATED_IN) == System.identityHashCode(options)) {
                entries.set(row, VALUE, Double.doubleToLongBits(StatedRateFields.NONE));
            }
        }
    }

    /** RFC 5476 section 6.5.1. */
    private void learnSequence(RecordView options) {
        Template template = options.template();
        Field sequence = Subject.SEQUENCE.in(template);
        int members = 0;
        for (int i = 0; sequence != null && i < template.fields().size(); i++) {
            if (Field.isNumber(template, i, Iana.SELECTOR_ID)) {
                put(Subject.MEMBER, ++members, sequence.word(options), options.unsigned(i));
            }
        }
        if (sequence != null && members > 0) {
            put(Subject.MEMBER, 0, sequence.word(options), members);
        }
    }

    /** The rate of one thing, or {@link StatedRateFields#NONE}. */
    double of(Subject subject, long id) {
        int row = find(subject, 0, id);
        if (row >= 0) {
            return Double.longBitsToDouble(entries.get(row, VALUE));
        }
        return subject == Subject.SEQUENCE ? ofMembers(id) : StatedRateFields.NONE;
    }

    /** A selector without a rate is a filter, and counts as 1. */
    private double ofMembers(long sequence) {
        int count = find(Subject.MEMBER, 0, sequence);
        double rate = count < 0 ? StatedRateFields.NONE : 1;
        for (int position = 1; count >= 0 && position <= entries.get(count, VALUE); position++) {
            int member = find(Subject.MEMBER, position, sequence);
            rate *= member < 0 ? 1 : Math.max(1, of(Subject.SAMPLER, entries.get(member, VALUE)));
        }
        return rate;
    }

    private int put(Subject subject, int position, long id, long value) {
        int row = find(subject, position, id);
        if (row < 0 && entries.size() == MAX_ENTRIES) {
            full.give("the exporters have stated more than " + MAX_ENTRIES + " sampling rates, and further ones are"
                    + " not applied; divide the exporters among several aggregators");
            return -1;
        }
        changed |= row < 0 || entries.get(row, VALUE) != value;
        row = entries.findOrAdd(key);
        entries.set(row, VALUE, value);
        entries.set(row, STATED_IN, statedIn);
        return row;
    }

    @SuppressWarnings("EnumOrdinal") // The number never leaves this class.
    private int find(Subject subject, int position, long id) {
        key[SUBJECT] = ((long) position << Integer.SIZE) | subject.ordinal();
        key[ID] = id;
        return entries.find(key);
    }
}
