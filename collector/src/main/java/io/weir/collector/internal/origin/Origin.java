package io.weir.collector.internal.origin;

import io.weir.api.internal.RecordView;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Forwards the records of one observation domain of one session. If it may be an earlier exporter that has come back,
 * its options wait until its first flow, as they show whether it is.
 */
public final class Origin {
    private static final int MAX_WAITING_WEIGHT = 1 << 20;
    private static final int OVERHEAD = 256;

    private final Origins origins;
    private final Origins.Sender sender;
    private final List<RecordView> waiting = new ArrayList<>();
    private Portrait portrait = new Portrait();
    private @Nullable OutgoingDomain domain;
    private int waitingWeight;

    Origin(Origins origins, Origins.Sender sender) {
        this.origins = origins;
        this.sender = sender;
    }

    /** Hands a record on. It is left with another domain and template. */
    public void forward(RecordView record) {
        if (record.template().scopeCount() == 0) {
            OutgoingDomain settled = domain;
            origins.exporter.export(record.relabel(record.template(), (settled == null ? settle() : settled).id));
        } else if (domain == null && waitingWeight < MAX_WAITING_WEIGHT && origins.mayReturn(sender)) {
            if (Facts.areStatedBy(record.template())) {
                portrait.addFact(record);
            }
            waiting.add(record.copy());
            waitingWeight += record.end() - record.start() + OVERHEAD;
            origins.undecided.add(this);
        } else {
            settle().exportOptions(record);
        }
    }

    /** Notes a type record. It is not handed on, as the encoder writes its own. */
    public void learn(RecordView typeRecord) {
        portrait.addType(typeRecord);
    }

    /** Says that the session is over. */
    public void end() {
        OutgoingDomain used = waiting.isEmpty() ? domain : settle();
        if (used != null) {
            origins.vacate(used);
            evict();
        }
    }

    OutgoingDomain settle() {
        OutgoingDomain settled = domain;
        if (settled == null) {
            origins.undecided.remove(this);
            settled = origins.assign(this, sender, portrait);
            domain = settled;
            portrait = settled.portrait;
            List<RecordView> options = List.copyOf(waiting);
            waiting.clear();
            waitingWeight = 0;
            options.forEach(settled::exportOptions);
        }
        return settled;
    }

    void evict() {
        domain = null;
        portrait = new Portrait();
    }
}
