package io.weir.stages.internal.aggregate;

import io.weir.api.FieldSpecifier;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.RecordWriter;
import io.weir.api.Template;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One of a rule's templates: its own fields, and after them those that say how the flows were sampled. */
final class Variant {
    private static final Template WHOLE_NOTE = note(Iana.SAMPLING_INTERVAL);
    private static final Template FRACTION_NOTE = note(Iana.SAMPLING_PROBABILITY);

    final Template template;
    private final @Nullable FieldSpecifier sampler;
    private final @Nullable InformationElement rate;
    private final double noted;
    private final boolean addsSampler;
    private final boolean addsRate;

    Variant(Rule rule, Template.Builder builder, FlowSampling sampling) {
        sampler = sampling.sampler;
        rate = rateElement(sampling);
        noted = noted(sampling);
        addsSampler = sampler != null && !rule.exports(sampler.element());
        addsRate = rate != null && !rule.exports(rate);
        if (sampler != null && addsSampler) {
            builder.field(sampler);
        }
        if (rate != null && addsRate) {
            builder.field(rate);
        }
        if (noted != StatedRateFields.NONE) {
            builder.note(sampling.isWhole() ? WHOLE_NOTE : FRACTION_NOTE, out -> writeRate(out, sampling));
        }
        template = builder.build();
    }

    boolean fits(FlowSampling sampling) {
        return Objects.equals(sampler, sampling.sampler)
                && Objects.equals(rate, rateElement(sampling))
                && noted == noted(sampling);
    }

    /** Writes the fields that follow the rule's own. */
    void write(RecordWriter out, FlowSampling sampling) {
        if (addsSampler) {
            out.unsigned(sampling.samplerId);
        }
        if (addsRate) {
            writeRate(out, sampling);
        }
    }

    private static void writeRate(RecordWriter out, FlowSampling sampling) {
        if (sampling.isWhole()) {
            out.unsigned((long) sampling.rate);
        } else {
            out.floating(1 / sampling.rate);
        }
    }

    /** Of all the ways to state a rate in a record, collectors know samplingInterval best. */
    private static @Nullable InformationElement rateElement(FlowSampling sampling) {
        if (sampling.rate <= 1) {
            return null;
        }
        return sampling.isWhole() ? Iana.SAMPLING_INTERVAL : Iana.SAMPLING_PROBABILITY;
    }

    private static double noted(FlowSampling sampling) {
        return sampling.forTemplate ? sampling.rate : StatedRateFields.NONE;
    }

    private static Template note(InformationElement rate) {
        return Template.builder()
                .name("of a template's sampling rate")
                .scope(Iana.TEMPLATE_ID)
                .field(rate)
                .build();
    }
}
