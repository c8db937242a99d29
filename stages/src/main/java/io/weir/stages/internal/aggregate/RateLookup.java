package io.weir.stages.internal.aggregate;

import io.weir.api.DataRecord;
import io.weir.api.Iana;
import io.weir.api.Template;
import io.weir.api.internal.RecordView;
import io.weir.stages.internal.aggregate.Rates.Subject;
import org.jspecify.annotations.Nullable;

/** Finds how each flow of one template was sampled. The narrowest statement wins. */
final class RateLookup {
    private static final int EGRESS = 1;
    private static final Subject[] PARTS = {Subject.POINT, Subject.PROCESS, Subject.LINE_CARD};

    private final Rates rates;
    private final int templateId;
    private final double noted;
    private final @Nullable StatedRateFields own;
    private final @Nullable Field sequence;
    private final @Nullable Field sampler;
    private final @Nullable Field ingress;
    private final @Nullable Field egress;
    private final @Nullable Field direction;
    private final @Nullable Field[] parts = new Field[PARTS.length];

    RateLookup(Template template, Rates rates) {
        this.rates = rates;
        templateId = template.id();
        noted = notedIn(template);
        own = StatedRateFields.of(template);
        sequence = Subject.SEQUENCE.in(template);
        sampler = Subject.SAMPLER.in(template);
        ingress = Field.identifier(template, Iana.INGRESS_INTERFACE);
        egress = Field.identifier(template, Iana.EGRESS_INTERFACE);
        direction = Field.find(template, Iana.FLOW_DIRECTION);
        for (int i = 0; i < parts.length; i++) {
            parts[i] = PARTS[i].in(template);
        }
    }

    private static double notedIn(Template template) {
        double rate = StatedRateFields.NONE;
        for (DataRecord note : template.notes()) {
            StatedRateFields fields = StatedRateFields.of(note.template());
            rate = fields == null ? rate : fields.read(RecordView.of(note));
        }
        return rate;
    }

    void read(RecordView flow, FlowSampling into) {
        Field named = sampler != null ? sampler : sequence;
        long id = named == null ? 0 : named.word(flow);
        double rate = own == null ? StatedRateFields.NONE : own.read(flow);
        if (rate == StatedRateFields.NONE && !rates.isEmpty()) {
            rates.select(flow);
            rate = or(of(Subject.SEQUENCE, sequence, flow), of(Subject.SAMPLER, sampler, flow));
        }
        boolean forTemplate = false;
        if (rate == StatedRateFields.NONE) {
            rate = rates.isEmpty() ? noted : or(noted, rates.of(Subject.TEMPLATE, templateId));
            forTemplate = rate != StatedRateFields.NONE;
        }
        if (rate == StatedRateFields.NONE && !rates.isEmpty()) {
            rate = ofItsPlace(flow, named == null);
        }
        // Sampler 0, unless it is described, is what exporters write for none.
        into.set(flow.domain(), or(rate, id == 0 ? 1 : Rates.UNKNOWN), forTemplate, named, id);
    }

    private double ofItsPlace(RecordView flow, boolean namesNoSampler) {
        Field observedOn = egress != null && direction != null && direction.word(flow) == EGRESS ? egress : ingress;
        double rate = of(Subject.INTERFACE, observedOn, flow);
        for (int i = 0; i < parts.length; i++) {
            rate = or(rate, of(PARTS[i], parts[i], flow));
        }
        rate = or(rate, rates.of(Subject.DOMAIN, 0));
        if (rate == StatedRateFields.NONE && namesNoSampler) {
            rate = rates.of(Subject.EVERY_SAMPLER, 0);
        }
        if (rate == StatedRateFields.NONE && (observedOn == null || observedOn.word(flow) == 0)) {
            rate = rates.of(Subject.EVERY_INTERFACE, 0);
        }
        return rate;
    }

    private double of(Subject subject, @Nullable Field field, RecordView flow) {
        return field == null ? StatedRateFields.NONE : rates.of(subject, field.word(flow));
    }

    private static double or(double rate, double otherwise) {
        return rate == StatedRateFields.NONE ? otherwise : rate;
    }
}
