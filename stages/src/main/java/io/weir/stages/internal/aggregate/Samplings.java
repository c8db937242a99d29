package io.weir.stages.internal.aggregate;

import io.weir.api.FieldSpecifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Numbers the distinct samplings of the aggregates that are held, so that one word of a row keeps them apart. */
final class Samplings {
    private static final int DOMAIN = 0;
    private static final int RATE = 1;
    private static final int FOR_TEMPLATE = 2;
    private static final int SAMPLER = 3;
    private static final int SAMPLER_ID = 4;
    private static final int WORDS = 5;

    private final Rows rows = new Rows(WORDS, WORDS);
    private final long[] key = new long[WORDS];

    /** At most one for each length of the three elements. */
    private final List<FieldSpecifier> samplers = new ArrayList<>();

    private int latest = -1;

    int numberOf(FlowSampling sampling) {
        if (sampling.sampler != null && !samplers.contains(sampling.sampler)) {
            samplers.add(sampling.sampler);
        }
        key[DOMAIN] = sampling.domain;
        key[RATE] = Double.doubleToRawLongBits(sampling.rate);
        key[FOR_TEMPLATE] = sampling.forTemplate ? 1 : 0;
        key[SAMPLER] = sampling.sampler == null ? -1 : samplers.indexOf(sampling.sampler);
        key[SAMPLER_ID] = sampling.samplerId;
        if (latest < 0
                || !Arrays.equals(key, 0, WORDS, rows.page(latest), rows.start(latest), rows.start(latest) + WORDS)) {
            latest = rows.findOrAdd(key);
        }
        return latest;
    }

    void read(int number, FlowSampling into) {
        int sampler = (int) rows.get(number, SAMPLER);
        into.domain = rows.get(number, DOMAIN);
        into.rate = Double.longBitsToDouble(rows.get(number, RATE));
        into.forTemplate = rows.get(number, FOR_TEMPLATE) != 0;
        into.sampler = sampler < 0 ? null : samplers.get(sampler);
        into.samplerId = rows.get(number, SAMPLER_ID);
    }

    boolean anyIn(long domain) {
        for (int row = 0; row < rows.size(); row++) {
            if (rows.get(row, DOMAIN) == domain) {
                return true;
            }
        }
        return false;
    }

    long octets() {
        return (long) rows.size() * rows.octetsPerRow();
    }

    void clear() {
        rows.clear();
        latest = -1;
    }
}
