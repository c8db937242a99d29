package io.weir.encoder.internal.pack;

import io.weir.api.Exporter;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.Statistics;
import io.weir.api.internal.ListNames;
import io.weir.api.internal.Octets;
import io.weir.api.internal.RecordView;
import io.weir.encoder.internal.batch.Batch;
import io.weir.encoder.internal.batch.ExportClock;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;

/** What never got into a destination's queue, for the counters and for the collector (RFC 7011 section 4.3). */
public final class Losses {
    /** A process ID would make two replays of one capture differ. */
    private static final int EXPORTING_PROCESS = 1;

    private final ExportClock clock;
    private final RecordView view = new RecordView();
    private final ListNames noNames = new ListNames();
    private final AtomicLong flows = new AtomicLong();
    private final AtomicLong options = new AtomicLong();
    private long packets;
    private long octets;
    private long noted;
    private long reported;
    private long firstMillis;
    private long lastMillis;

    public Losses(ExportClock clock) {
        this.clock = clock;
    }

    /** Any thread may ask. */
    public long flows() {
        return flows.get();
    }

    /** Any thread may ask. */
    public long options() {
        return options.get();
    }

    public void add(RecordView record) {
        if (record.template().scopeCount() > 0) {
            options.incrementAndGet();
        } else {
            addCounters(record);
            addFlows(1);
        }
    }

    /** Reads the batch back, so that records which are not lost cost nothing. */
    void add(Batch batch, Dictionary dictionary) {
        byte[] sets = batch.array();
        for (int set = Batch.MESSAGE_HEADER, end; set < batch.length(); set = end) {
            end = set + Octets.u16(sets, set + 2);
            Binding binding = Objects.requireNonNull(dictionary.find(Octets.u16(sets, set)));
            for (int at = set + Batch.SET_HEADER; at < end && binding.template.scopeCount() == 0; at = view.end()) {
                addCounters(view.wrap(binding.template, sets, at, end, noNames, dictionary.domain));
            }
        }
        addFlows(batch.flows());
    }

    private void addCounters(RecordView record) {
        packets += counter(record, Iana.PACKET_DELTA_COUNT);
        octets += counter(record, Iana.OCTET_DELTA_COUNT);
    }

    /** Both directions of a biflow. */
    private static long counter(RecordView record, InformationElement counter) {
        long sum = 0;
        for (int i = 0; i < record.template().fields().size(); i++) {
            InformationElement element = record.template().fields().get(i).element();
            if (element.id() == counter.id()
                    && element.type() == counter.type()
                    && (element.enterprise() == 0 || element.enterprise() == InformationElement.REVERSE_ENTERPRISE)) {
                sum += record.unsigned(i);
            }
        }
        return sum;
    }

    private void addFlows(int count) {
        if (count > 0) {
            flows.addAndGet(count);
            note(count);
        }
    }

    private void note(long count) {
        lastMillis = Math.max(0, clock.millis());
        if (noted == 0) {
            firstMillis = lastMillis;
        }
        noted += count;
    }

    /** Whether the collector has yet to hear of some, given those that were lost after they had been queued. */
    public boolean hasNews(long lostInQueue) {
        long unnoted = flows() + lostInQueue - noted;
        if (unnoted > 0) {
            note(unnoted);
        }
        return noted > reported;
    }

    public void report(Exporter exporter, long domain) {
        reported = noted;
        exporter.newWriter()
                .domain(domain)
                .begin(Statistics.EXPORTING_RELIABILITY)
                .unsigned(EXPORTING_PROCESS)
                .unsigned(noted)
                .unsigned(packets)
                .unsigned(octets)
                .epochMillis(firstMillis)
                .epochMillis(lastMillis)
                .commit();
    }
}
