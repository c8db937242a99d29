package io.weir.api.internal.query;

import io.weir.api.DataType;
import io.weir.api.Iana;
import io.weir.api.InformationElement;
import io.weir.api.internal.RecordView;
import org.jspecify.annotations.Nullable;

/** A flow's start or end in milliseconds, however its exporter states it. */
final class TimeSource implements CellSource {
    private final Place time;
    private final boolean isUptime;
    private final @Nullable Place startUp;
    private final @Nullable Place duration;
    private final ExporterFacts facts;

    private TimeSource(Place time, Places places, @Nullable Place duration, ExporterFacts facts) {
        this.time = time;
        this.duration = duration;
        this.facts = facts;
        isUptime = time.element().type().isUnsigned();
        startUp = isUptime ? places.take(Iana.SYSTEM_INIT_TIME_MILLISECONDS) : null;
    }

    static CellSource start(Places places, ExporterFacts facts) {
        Place start = startIn(places);
        start = start != null ? start : eventIn(places);
        return start == null ? NOTHING : new TimeSource(start, places, null, facts);
    }

    static CellSource end(Places places, ExporterFacts facts) {
        Place end = places.take(
                Iana.FLOW_END_MILLISECONDS,
                Iana.FLOW_END_MICROSECONDS,
                Iana.FLOW_END_NANOSECONDS,
                Iana.FLOW_END_SECONDS,
                Iana.FLOW_END_SYS_UP_TIME);
        Place duration = null;
        if (end == null) {
            duration = places.take(Iana.FLOW_DURATION_MILLISECONDS, Iana.FLOW_DURATION_MICROSECONDS);
            end = duration == null ? eventIn(places) : startIn(places);
        }
        return end == null ? NOTHING : new TimeSource(end, places, duration, facts);
    }

    private static @Nullable Place startIn(Places places) {
        return places.take(
                Iana.FLOW_START_MILLISECONDS,
                Iana.FLOW_START_MICROSECONDS,
                Iana.FLOW_START_NANOSECONDS,
                Iana.FLOW_START_SECONDS,
                Iana.FLOW_START_SYS_UP_TIME);
    }

    /** Firewalls and NAT devices report events, which have one time. */
    private static @Nullable Place eventIn(Places places) {
        return places.take(
                Iana.OBSERVATION_TIME_MILLISECONDS,
                Iana.OBSERVATION_TIME_MICROSECONDS,
                Iana.OBSERVATION_TIME_NANOSECONDS,
                Iana.OBSERVATION_TIME_SECONDS);
    }

    @Override
    public void read(RecordView record, Cells into) {
        long millis;
        if (isUptime) {
            long since = startUp == null ? facts.startUp(record.domain()) : startUp.epochMillis(record);
            if (since == ExporterFacts.UNKNOWN) {
                return;
            }
            millis = facts.timeOf(record, since, time.unsigned(record));
        } else {
            millis = time.epochMillis(record);
        }
        if (duration != null) {
            InformationElement unit = duration.element();
            millis += duration.unsigned(record) / (unit.id() == Iana.FLOW_DURATION_MICROSECONDS.id() ? 1000 : 1);
        }
        into.add(DataType.DATE_TIME_MILLISECONDS, millis);
    }
}
