package io.weir.paths.internal.sample;

import io.weir.api.DataRecord;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.RecordList;
import io.weir.api.Template;
import io.weir.api.internal.LongMap;
import io.weir.api.internal.Suggestions;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Finds in records the samples of packets, and what their exporters say of themselves. It reads every list of
 * (observation time, digestHashValue) in a flow record, and packet reports with those fields. Each observation domain
 * is an exporter.
 */
public final class SampleReader {
    private static final int FORCED_END = 4;
    private static final int NOT_ANONYMIZED = 1;
    private static final int LONGEST_NAME = 255;
    private static final int MOST_DOMAINS = 1 << 16;
    private static final long MICROS_PER_MILLI = 1000;
    private static final long MICROS_PER_SECOND = 1_000_000;

    /** The year 2286. It keeps sums of times from overflowing. */
    private static final long LATEST_MILLIS = 10_000_000_000_000L;

    private final SampleSink sink;
    private final Function<DataRecord, String> unnamed;
    private final Map<Template, SampleFields> fields = new WeakHashMap<>();
    private final LongMap<Speaker> speakers = new LongMap<>();
    private final SampleSeries series = new SampleSeries();

    /** An exporter. Its settings may come before its name. */
    private static final class Speaker {
        SampleSettings settings = SampleSettings.UNKNOWN;
        boolean anonymized;

        @Nullable
        Observation observation;
    }

    /** @param unnamed names the point of a record whose exporter has not named it */
    public SampleReader(SampleSink sink, Function<DataRecord, String> unnamed) {
        this.sink = sink;
        this.unnamed = unnamed;
    }

    public void read(DataRecord record) {
        Speaker speaker = speakers.get(record.domain());
        if (speaker == null) {
            if (speakers.size() == MOST_DOMAINS) {
                speakers.clear();
            }
            speaker = new Speaker();
            speakers.put(record.domain(), speaker);
        }
        if (record.template().scopeCount() > 0) {
            readOptions(speaker, record);
        } else {
            Observation observation = observationOf(speaker, record);
            observation.anonymized = speaker.anonymized;
            readFlow(observation, record);
        }
    }

    /** The name of the point of a flow record that it has just read. */
    public String pointOf(DataRecord record) {
        Speaker speaker = speakers.get(record.domain());
        return speaker == null || speaker.observation == null ? unnamed.apply(record) : speaker.observation.point;
    }

    /** Says that the input has ended: {@code whole} as a file does, or else wherever its exporters had got to. */
    public void end(boolean whole) {
        for (Speaker speaker : speakers.values()) {
            if (speaker.observation != null) {
                speaker.observation.conclude(whole);
            }
        }
    }

    /** Takes the next record to begin a new session. */
    public void forgetExporters() {
        speakers.clear();
    }

    private Observation observationOf(Speaker speaker, DataRecord record) {
        Observation known = speaker.observation;
        return known != null ? known : join(speaker, unnamed.apply(record), 0);
    }

    private Observation join(Speaker speaker, String point, long process) {
        Observation observation = sink.observation(point, process);
        if (speaker.observation == null && !speaker.settings.equals(SampleSettings.UNKNOWN)) {
            observation.settings = speaker.settings;
        }
        speaker.observation = observation;
        return observation;
    }

    private void readOptions(Speaker speaker, DataRecord record) {
        Observation observation = speaker.observation;
        speaker.anonymized |= number(record, Iana.ANONYMIZATION_TECHNIQUE) > NOT_ANONYMIZED;
        long process = number(record, Iana.METERING_PROCESS_ID);
        int name = SampleFields.find(record.template(), Iana.OBSERVATION_DOMAIN_NAME);
        if (process >= 0 && name >= 0) {
            String point = Suggestions.printable(record.string(name));
            point = point.substring(0, Math.min(point.length(), LONGEST_NAME));
            observation = join(speaker, point.isEmpty() ? unnamed.apply(record) : point, process);
            observation.announce(Math.max(0, number(record, Iana.FLOW_ACTIVE_TIMEOUT)) * MICROS_PER_SECOND);
        } else if (observation != null && process == observation.process && isProgress(record)) {
            sink.progress(
                    observation,
                    new ProgressNote(
                            micros(record, Iana.MONITORING_INTERVAL_START_MILLI_SECONDS),
                            micros(record, Iana.MONITORING_INTERVAL_END_MILLI_SECONDS),
                            number(record, Iana.PACKET_TOTAL_COUNT),
                            micros(record, Iana.MAX_FLOW_END_MILLISECONDS) + MICROS_PER_MILLI,
                            number(record, Iana.FLOW_END_REASON) == FORCED_END));
        } else if (number(record, Iana.IGNORED_PACKET_TOTAL_COUNT) > 0
                || number(record, Iana.NOT_SENT_FLOW_TOTAL_COUNT) > 0) {
            observation = observationOf(speaker, record);
            doubt(observation, record);
        } else if (observation == null) {
            speaker.settings = speaker.settings.with(record);
            return;
        } else {
            observation.settings = observation.settings.with(record);
        }
        sink.reported(observation);
    }

    /** Takes a report of reliability (RFC 7011 section 4). It tells by when the losses were over, but not since when. */
    private static void doubt(Observation observation, DataRecord report) {
        if (observation.isLive()) {
            return;
        }
        int last = report.template().fields().size() - 1;
        boolean timed = last == SampleFields.find(report.template(), Iana.OBSERVATION_TIME_MILLISECONDS) + 1
                && report.template().fields().get(last).element().equals(Iana.OBSERVATION_TIME_MILLISECONDS);
        boolean frames = report.indexOf(Iana.IGNORED_PACKET_TOTAL_COUNT) >= 0;
        observation.doubt(Long.MIN_VALUE, timed && frames ? micros(report, last) + MICROS_PER_SECOND : Long.MAX_VALUE);
    }

    private static boolean isProgress(DataRecord record) {
        return number(record, Iana.PACKET_TOTAL_COUNT) >= 0
                && micros(record, Iana.MONITORING_INTERVAL_START_MILLI_SECONDS) >= 0
                && micros(record, Iana.MONITORING_INTERVAL_END_MILLI_SECONDS) >= 0;
    }

    /** Negative if the record lacks the element. */
    private static long number(DataRecord record, InformationElement element) {
        int field = SampleFields.find(record.template(), element);
        return field < 0 ? -1 : record.unsigned(field);
    }

    private static long micros(DataRecord record, InformationElement element) {
        int field = SampleFields.find(record.template(), element);
        return field < 0 ? -1 : micros(record, field);
    }

    private static long micros(DataRecord record, int field) {
        return Math.max(0, Math.min(record.epochMillis(field), LATEST_MILLIS)) * MICROS_PER_MILLI;
    }

    private void readFlow(Observation observation, DataRecord record) {
        SampleFields flow = fields(record.template());
        observation.flowRecords++;
        if (flow.endReason(record) == FORCED_END) {
            observation.sawForcedEnd();
        }
        if (flow.isSample()) {
            flow.readKey(record, false, series.flow);
            add(flow, record);
            handOn(observation);
        }
        // A biflow has each series twice, forward first.
        boolean reverse = false;
        for (int field : flow.lists) {
            if (readList(observation, flow, record, record.list(field), reverse)) {
                reverse = flow.isBiflow();
            }
        }
    }

    /** Returns whether the list is a series of packets, even an empty one. */
    private boolean readList(
            Observation observation, SampleFields flow, DataRecord record, RecordList list, boolean reverse) {
        boolean found = false;
        while (list.nextBlock()) {
            Template template = list.template();
            SampleFields items = template == null ? null : fields(template);
            if (items == null || !items.isSample()) {
                continue;
            }
            found = true;
            flow.readKey(record, reverse, series.flow);
            while (list.nextInBlock()) {
                add(items, list.item());
                if (series.size == SampleSeries.CAPACITY) {
                    handOn(observation);
                }
            }
            handOn(observation);
        }
        return found;
    }

    private void add(SampleFields items, DataRecord sample) {
        series.add(items.micros(sample), items.digest(sample), items.part(sample));
    }

    private void handOn(Observation observation) {
        try {
            if (series.size > 0) {
                observation.count(series);
                sink.accept(observation, series);
            }
        } finally {
            series.size = 0;
        }
    }

    private SampleFields fields(Template template) {
        return fields.computeIfAbsent(template, SampleFields::new);
    }
}
