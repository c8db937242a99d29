package io.weir.encoder.internal.classic;

import static io.weir.encoder.internal.classic.SourceFields.ABSENT;

import io.weir.api.DataRecord;
import io.weir.api.Iana;
import io.weir.api.Template;
import io.weir.api.internal.RecordView;

/** Reads what the records of one template say about sampling. A rate is the packets seen for each that was counted. */
final class RateFields {
    /** The rate, sampler or interface of a record that names none. */
    static final int NONE = -1;

    private final SourceFields fields;
    private final int packetInterval;
    private final int packetSpace;
    private final int timeInterval;
    private final int timeSpace;
    private final int size;
    private final int population;
    private final int probability;
    private final int oneIn;
    private final int sampler;
    private final int ingress;

    RateFields(SourceFields fields) {
        this.fields = fields;
        packetInterval = fields.find(Iana.SAMPLING_PACKET_INTERVAL);
        packetSpace = fields.find(Iana.SAMPLING_PACKET_SPACE);
        timeInterval = fields.find(Iana.SAMPLING_TIME_INTERVAL);
        timeSpace = fields.find(Iana.SAMPLING_TIME_SPACE);
        size = fields.find(Iana.SAMPLING_SIZE);
        population = fields.find(Iana.SAMPLING_POPULATION);
        probability = fields.find(Iana.SAMPLING_PROBABILITY);
        oneIn = fields.find(Iana.SAMPLER_RANDOM_INTERVAL, Iana.SAMPLING_INTERVAL);
        sampler = fields.find(Iana.SELECTOR_ID, Iana.SAMPLER_ID);
        ingress = fields.find(Iana.INGRESS_INTERFACE);
    }

    /** The rate that an options record about this template states, or {@link #NONE}. */
    static double notedIn(Template template) {
        double rate = NONE;
        for (DataRecord note : template.notes()) {
            double noted = new RateFields(new SourceFields(note.template())).rate(RecordView.of(note));
            rate = noted == NONE ? rate : noted;
        }
        return rate;
    }

    double rate(RecordView record) {
        double rate = ofInterval(record, packetInterval, packetSpace);
        if (rate == NONE) {
            rate = ofInterval(record, timeInterval, timeSpace);
        }
        if (rate == NONE && fields.bits(record, size) > 0) {
            rate = checked((double) fields.bits(record, population) / fields.bits(record, size));
        }
        if (rate == NONE && probability != ABSENT) {
            rate = checked(1 / fields.holder(record, probability).floating(fields.index(probability)));
        }
        // Without a space, exporters mean by samplingPacketInterval what samplingInterval says.
        return rate != NONE ? rate : checked((double) fields.bits(record, oneIn != ABSENT ? oneIn : packetInterval));
    }

    private double ofInterval(RecordView record, int interval, int space) {
        long taken = fields.bits(record, interval);
        return taken == 0 || space == ABSENT ? NONE : checked((double) (taken + fields.bits(record, space)) / taken);
    }

    /** A probability such as 0.01 is not exact in binary, so what is nearly whole counts as whole. */
    private static double checked(double rate) {
        if (!(rate >= 1) || Double.isInfinite(rate)) {
            return NONE;
        }
        return Math.abs(rate - Math.rint(rate)) < rate * 1e-6 ? Math.rint(rate) : rate;
    }

    long sampler(RecordView record) {
        return sampler == ABSENT ? NONE : fields.bits(record, sampler);
    }

    long ingress(RecordView record) {
        return ingress == ABSENT ? NONE : fields.bits(record, ingress);
    }
}
