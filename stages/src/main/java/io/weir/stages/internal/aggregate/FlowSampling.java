package io.weir.stages.internal.aggregate;

import io.weir.api.FieldSpecifier;
import org.jspecify.annotations.Nullable;

/** Where and how a flow, or all flows of an aggregate, were sampled. One instance is filled again and again. */
final class FlowSampling {
    long domain;

    /** From 1 on, or {@link Rates#UNKNOWN}. */
    double rate;

    /** Whether the exporter stated the rate for a template, so that no options record which passes tells it. */
    boolean forTemplate;

    /** The field that names the sampler. Aggregates keep it, as collectors find the rate by it. */
    @Nullable
    FieldSpecifier sampler;

    long samplerId;

    void set(long domain, double rate, boolean forTemplate, @Nullable Field sampler, long samplerId) {
        this.domain = domain;
        this.rate = rate;
        this.forTemplate = forTemplate && rate > 1;
        // Sampler 0 with no rate is no sampler.
        this.sampler = sampler == null || (rate == 1 && samplerId == 0) ? null : sampler.specifier();
        this.samplerId = this.sampler == null ? 0 : samplerId;
    }

    boolean isWhole() {
        return rate == Math.rint(rate) && rate <= 0xffffffffL;
    }
}
