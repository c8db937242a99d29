package io.weir.stages.internal.aggregate;

import io.weir.api.FieldSpecifier;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import io.weir.api.internal.RecordView;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** What follows from scaling counts by their rates: exporters can be merged, and no collector may scale again. */
final class Estimates {
    private static final int MAX_ENTRIES = 1 << 16;

    private final long[] key = new long[1];
    private final Rows originalDomains = new Rows(1, 2);
    private final Map<Template, Optional<Template>> withoutRates = new HashMap<>();
    private final FlowSampling scaled = new FlowSampling();

    /** Refuses a rule whose aggregates would state a rate. */
    static void check(Rule rule) {
        for (InformationElement element : rule.stated()) {
            if (StatedRateFields.tellsOfSampling(element)) {
                throw new IllegalArgumentException(rule + " names " + element
                        + ", by which a collector would scale the estimates once more; remove it, or do not scale");
            }
        }
    }

    /** Whether a rule exports numbers that mean something else at each exporter. */
    static boolean keepsExportersApart(Rule rule) {
        return rule.stated().stream()
                .anyMatch(element ->
                        element.name().matches("(?i).*(interface|vrf|SysUpTime|lineCard|samplerId|selectorId).*"));
    }

    /** The sampling of a flow whose counts have been scaled. */
    FlowSampling after(FlowSampling sampling, boolean apart) {
        if (sampling.rate == Rates.UNKNOWN) {
            return sampling;
        }
        key[0] = sampling.domain;
        int moved = apart ? -1 : originalDomains.find(key);
        scaled.set(moved < 0 ? sampling.domain : originalDomains.get(moved, 1), 1, false, null, 0);
        return scaled;
    }

    /** Notes an exporter that a reader has moved to a domain of its own. */
    void learn(RecordView options) {
        Field original = Field.find(options.template(), Iana.ORIGINAL_OBSERVATION_DOMAIN_ID);
        if (original != null && originalDomains.size() < MAX_ENTRIES) {
            key[0] = options.domain();
            originalDomains.set(originalDomains.findOrAdd(key), 1, original.word(options));
        }
    }

    /** Passes on what an options record says besides its rate, if that is anything. */
    boolean passWithoutRate(RecordView options, RecordWriter out) {
        if (withoutRates.size() == MAX_ENTRIES) {
            withoutRates.clear();
        }
        Optional<Template> rest = withoutRates.computeIfAbsent(options.template(), Estimates::withoutRate);
        if (rest.isEmpty()) {
            return true;
        }
        out.domain(options.domain()).begin(rest.get());
        kept(options.template()).forEach(field -> out.copy(options, field));
        return out.commit();
    }

    /** Returns the template that stood in for this one, if any. */
    Optional<Template> forget(Template template) {
        Optional<Template> rest = withoutRates.remove(template);
        return rest == null ? Optional.empty() : rest;
    }

    private static Optional<Template> withoutRate(Template options) {
        List<FieldSpecifier> fields = options.fields();
        int[] kept = kept(options).toArray();
        int scopes = (int) kept(options).filter(i -> i < options.scopeCount()).count();
        if (scopes == 0 || scopes == kept.length) {
            return Optional.empty();
        }
        Template.Builder rest = Template.builder().name(options.toString());
        for (int i = 0; i < kept.length; i++) {
            rest = i < scopes ? rest.scope(fields.get(kept[i])) : rest.field(fields.get(kept[i]));
        }
        return Optional.of((options.isStanding() ? rest.standing() : rest).build());
    }

    private static IntStream kept(Template options) {
        return IntStream.range(0, options.fields().size())
                .filter(i -> !StatedRateFields.tellsOfSampling(
                        options.fields().get(i).element()));
    }
}
