package io.weir.stages.internal.aggregate;

import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.Template;
import io.weir.api.internal.RecordView;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The fields in which the records of one template state a sampling rate: how many packets each selected one stands for. */
final class StatedRateFields {
    /** No rate is stated. */
    static final double NONE = 0;

    /** The ways to state a rate. Exact ones come first, as some exporters add a rounded one for old collectors. */
    private enum Way {
        N_OUT_OF_N(Iana.SAMPLING_SIZE, Iana.SAMPLING_POPULATION),
        COUNT(Iana.SAMPLING_PACKET_INTERVAL, Iana.SAMPLING_PACKET_SPACE),
        TIME(Iana.SAMPLING_TIME_INTERVAL, Iana.SAMPLING_TIME_SPACE),
        FLOW_COUNT(Iana.SAMPLING_FLOW_INTERVAL, Iana.SAMPLING_FLOW_SPACING),
        FLOW_TIME(Iana.FLOW_SAMPLING_TIME_INTERVAL, Iana.FLOW_SAMPLING_TIME_SPACING),
        PROBABILITY(Iana.SAMPLING_PROBABILITY),
        RANDOM_INTERVAL(Iana.SAMPLER_RANDOM_INTERVAL),
        INTERVAL(Iana.SAMPLING_INTERVAL),
        /** Without a space, exporters mean one in so many, although RFC 5477 does not. */
        COUNT_ALONE(Iana.SAMPLING_PACKET_INTERVAL),
        HASH(
                Iana.HASH_OUTPUT_RANGE_MIN,
                Iana.HASH_OUTPUT_RANGE_MAX,
                Iana.HASH_SELECTED_RANGE_MIN,
                Iana.HASH_SELECTED_RANGE_MAX);

        @SuppressWarnings("ImmutableEnumChecker") // An unmodifiable list of immutable elements.
        final List<InformationElement> elements;

        Way(InformationElement... elements) {
            this.elements = List.of(elements);
        }
    }

    private static final List<InformationElement> ALGORITHMS =
            List.of(Iana.SAMPLING_ALGORITHM, Iana.SAMPLER_MODE, Iana.SELECTOR_ALGORITHM, Iana.FLOW_SELECTOR_ALGORITHM);

    private final Way[] ways;
    private final Field[][] fields;

    private StatedRateFields(List<Way> ways, List<Field[]> fields) {
        this.ways = ways.toArray(new Way[0]);
        this.fields = fields.toArray(new Field[0][]);
    }

    /** Null if the template has no such fields. */
    static @Nullable StatedRateFields of(Template template) {
        List<Way> ways = new ArrayList<>();
        List<Field[]> fields = new ArrayList<>();
        for (Way way : Way.values()) {
            List<Field> found = new ArrayList<>();
            for (InformationElement element : way.elements) {
                Field field = Field.find(template, element);
                if (field != null) {
                    found.add(field);
                }
            }
            if (found.size() == way.elements.size() && !(way == Way.COUNT_ALONE && ways.contains(Way.COUNT))) {
                ways.add(way);
                fields.add(found.toArray(new Field[0]));
            }
        }
        return ways.isEmpty() ? null : new StatedRateFields(ways, fields);
    }

    /** Whether a collector could take this element for word of sampling. */
    static boolean tellsOfSampling(InformationElement element) {
        return ALGORITHMS.contains(element)
                || Arrays.stream(Way.values()).anyMatch(way -> way.elements.contains(element));
    }

    /** False if these fields hold only whole numbers, so that their rate may be the rounding of another. */
    boolean canBeFractional() {
        return ways[0].compareTo(Way.RANDOM_INTERVAL) < 0;
    }

    /** The rate, or {@link #NONE}. Exporters fill the fields that they do not use with 0 or 1. */
    double read(RecordView record) {
        double stated = NONE;
        for (int i = 0; i < ways.length && stated <= 1; i++) {
            double rate = read(ways[i], fields[i], record);
            if (rate >= 1 && Double.isFinite(rate)) {
                stated = rate;
            }
        }
        return stated;
    }

    private static double read(Way way, Field[] fields, RecordView record) {
        double first = number(fields[0].word(record));
        return switch (way) {
            case N_OUT_OF_N -> number(fields[1].word(record)) / first;
            case COUNT, TIME, FLOW_COUNT, FLOW_TIME -> (first + number(fields[1].word(record))) / first;
            case PROBABILITY -> nearlyWhole(1 / Double.longBitsToDouble(fields[0].word(record)));
            case RANDOM_INTERVAL, INTERVAL, COUNT_ALONE -> first;
            case HASH -> {
                double rate =
                        nearlyWhole((number(fields[1].word(record)) - first + 1) / selectedHashes(fields, record));
                // A hash that selects everything only makes digests.
                yield rate > 1 ? rate : NONE;
            }
        };
    }

    /** A selector may have several ranges (RFC 5476 section 6.5.2.6). */
    private static double selectedHashes(Field[] fields, RecordView record) {
        double selected = number(fields[3].word(record) - fields[2].word(record)) + 1;
        Template template = record.template();
        for (int i = template.indexOf(Iana.HASH_SELECTED_RANGE_MIN) + 1;
                i > 0 && i + 1 < template.fields().size();
                i++) {
            if (Field.isNumber(template, i, Iana.HASH_SELECTED_RANGE_MIN)
                    && Field.isNumber(template, i + 1, Iana.HASH_SELECTED_RANGE_MAX)) {
                selected += number(record.unsigned(i + 1) - record.unsigned(i)) + 1;
            }
        }
        return selected;
    }

    /** A probability of 0.01 is not exactly that in binary, yet means the same as 1 in 100. */
    private static double nearlyWhole(double rate) {
        return Math.abs(rate - Math.rint(rate)) <= rate * 1e-6 ? Math.rint(rate) : rate;
    }

    private static double number(long unsigned) {
        return unsigned >= 0 ? (double) unsigned : (double) unsigned + 0x1p64;
    }
}
