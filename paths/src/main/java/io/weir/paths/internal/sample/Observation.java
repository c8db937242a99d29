package io.weir.paths.internal.sample;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * One run of a probe, or one capture: when it saw every packet, and how far it has reported. Times are in
 * microseconds since 1970.
 */
public final class Observation {
    /** How long a record may wait in a meter whose timeouts are not known: Weir's default, and some more. */
    private static final long USUAL_LAG = 90_000_000;

    private static final long LAG_MARGIN = 30_000_000;

    /** A report that lies this far behind the last is no straggler: the probe's clock was set back. */
    private static final long STEP = 5_000_000;

    private static final long CLOCK_GRAIN = 1000;

    public final String point;

    /** The ID of a live probe's run, or 0. Only a live probe states when it observed. */
    public final long process;

    public SampleSettings settings = SampleSettings.UNKNOWN;
    public long flowRecords;

    /** Whether its exporter says that it anonymises (RFC 6235). */
    public boolean anonymized;

    private final Spans stated = new Spans();
    private final Spans doubted = new Spans();
    private long samples;
    private long firstSample = Long.MAX_VALUE;
    private long lastSample = Long.MIN_VALUE;
    private long statedStart = Long.MAX_VALUE;
    private long statedEnd = Long.MIN_VALUE;
    private long missingSamples;
    private long lag = USUAL_LAG;
    private Ending ending = Ending.NOT_PROMISED;

    private enum Ending {
        /** The exporter will not say when it has finished. */
        NOT_PROMISED,
        /** Such an exporter has begun to export the flows that it still held. */
        FLUSHING,
        PROMISED,
        ENDED
    }

    public Observation(String point, long process) {
        this.point = point;
        this.process = process;
    }

    public boolean isLive() {
        return process != 0;
    }

    /** Notes that the exporter named itself, and so will tell how many samples it sent. */
    void announce(long activeTimeout) {
        lag = activeTimeout + LAG_MARGIN;
        ending = ending == Ending.ENDED ? ending : Ending.PROMISED;
    }

    /** Whether an exporter of the same name with this ID goes on with this run, in a new session or file. */
    public boolean isResumedBy(long id) {
        return process == id && (isLive() || !hasEnded());
    }

    public void count(SampleSeries series) {
        samples += series.size;
        for (int i = 0; i < series.size; i++) {
            firstSample = Math.min(firstSample, series.micros[i]);
            lastSample = Math.max(lastSample, series.micros[i]);
        }
    }

    void progress(ProgressNote note) {
        long from = note.from();
        long to = note.to();
        long exported = note.exported();
        if (isLive() && to < statedEnd && to >= statedEnd - STEP) {
            return;
        }
        if (exported - samples > missingSamples) {
            doubted.add(
                    isLive() && to >= statedEnd ? statedEnd : Long.MIN_VALUE,
                    isLive() ? note.latest() : Long.MAX_VALUE);
        }
        missingSamples = exported - samples;
        if (isLive()) {
            if (to < statedEnd) {
                // Its times come a second time now, and what it said of them the first time no longer holds.
                stated.forgetBefore(Long.MAX_VALUE);
            }
            stated.add(from, from < to ? to : Long.MIN_VALUE);
            statedStart = Math.min(statedStart, from);
            statedEnd = to;
        }
        ending = note.last() ? Ending.ENDED : Ending.PROMISED;
    }

    void sawForcedEnd() {
        ending = ending == Ending.NOT_PROMISED ? Ending.FLUSHING : ending;
    }

    /** Takes an exporter that promised no last word to have finished, if its file has ended or it has flushed. */
    public void conclude(boolean wholeFile) {
        if (ending == Ending.FLUSHING || (wholeFile && ending == Ending.NOT_PROMISED)) {
            ending = Ending.ENDED;
        }
    }

    /** Notes that packets of this time may be missing from its samples. */
    public void doubt(long from, long to) {
        doubted.add(from, to);
    }

    /** Notes that records went missing just now. A live probe's own count tells that more exactly. */
    public void missedRecords() {
        if (!isLive()) {
            doubted.add(
                    samples == 0 ? Long.MIN_VALUE : lastSample - lag, samples == 0 ? Long.MAX_VALUE : lastSample + lag);
        }
    }

    /** Whether a packet that passed at any time in this range would be among its samples. */
    public boolean covers(long from, long to) {
        // The range comes from other packets' delays. This one may have been slower or faster than any of them.
        long margin = (to - from) / 4;
        if (isLive()) {
            long wide = to - from + CLOCK_GRAIN;
            return !doubted.touch(from - wide, to + wide) && stated.contain(from - margin, to + wide);
        }
        return from - margin >= firstSample
                && to + margin <= Math.min(lastSample, reportedUntil())
                && !doubted.touch(from - margin, to + margin);
    }

    /** Whether it missed nothing in that part of the range in which it ran. */
    public boolean isWhole(long from, long to) {
        long start = Math.max(from, start());
        long end = Math.min(to, end());
        return !doubted.touch(start, end) && (!isLive() || start >= end || stated.contain(start, end));
    }

    /** Whether it lost frames or records at some time. */
    public boolean hasGaps() {
        return doubted.count() > 0 || !isWhole(start(), end()) || earliestTime() < start();
    }

    /** The time up to which no more samples are to come. */
    public long reportedUntil() {
        if (hasEnded()) {
            return Long.MAX_VALUE;
        }
        return isLive() ? statedEnd : samples == 0 ? Long.MIN_VALUE : lastSample - lag;
    }

    public boolean hasEnded() {
        return ending == Ending.ENDED;
    }

    public long start() {
        return isLive() ? statedStart : firstSample;
    }

    public long end() {
        return isLive() ? statedEnd : lastSample;
    }

    /** The earliest time that it has spoken of. A probe that loses frames before its first report states a later start. */
    long earliestTime() {
        return Math.min(start(), firstSample);
    }

    /** The latest time that it has spoken of. A live probe's samples may be ahead of its reports. */
    public long latestTime() {
        return Math.max(end(), lastSample);
    }

    /** Whether it has exported flows, but no packet's digest. */
    public boolean lacksDigests() {
        return flowRecords > 0 && samples == 0 && !isLive() && ending != Ending.PROMISED;
    }

    public long samples() {
        return samples;
    }

    public boolean overlaps(long from, long to) {
        return start() <= to && end() >= from;
    }

    public void forgetBefore(long time) {
        stated.forgetBefore(time);
        doubted.forgetBefore(time);
    }

    /** Adds what a reader elsewhere has found since it last {@linkplain #forgetSamples forgot}. */
    public void absorb(Observation news) {
        settings = news.settings.equals(SampleSettings.UNKNOWN) ? settings : news.settings;
        anonymized |= news.anonymized;
        flowRecords += news.flowRecords;
        samples += news.samples;
        firstSample = Math.min(firstSample, news.firstSample);
        lastSample = Math.max(lastSample, news.lastSample);
        doubted.addAll(news.doubted);
        if (news.ending == Ending.PROMISED) {
            announce(news.lag - LAG_MARGIN);
        } else if (news.ending == Ending.FLUSHING) {
            sawForcedEnd();
        }
    }

    public void forgetSamples() {
        flowRecords = 0;
        samples = 0;
    }

    /** Writes all but its name and ID, for an engine elsewhere. */
    public void writeTo(DataOutput out) throws IOException {
        out.writeUTF(settings.digest());
        out.writeUTF(settings.selectors());
        out.writeBoolean(settings.blind());
        out.writeBoolean(anonymized);
        out.writeLong(flowRecords);
        for (long value : new long[] {samples, firstSample, lastSample, statedStart, statedEnd, missingSamples, lag}) {
            out.writeLong(value);
        }
        out.writeUTF(ending.name());
        stated.writeTo(out);
        doubted.writeTo(out);
    }

    /** Takes on what {@link #writeTo} wrote. */
    public void readFrom(DataInput in) throws IOException {
        settings = new SampleSettings(in.readUTF(), in.readUTF(), in.readBoolean());
        anonymized = in.readBoolean();
        flowRecords = in.readLong();
        samples = in.readLong();
        firstSample = in.readLong();
        lastSample = in.readLong();
        statedStart = in.readLong();
        statedEnd = in.readLong();
        missingSamples = in.readLong();
        lag = in.readLong();
        ending = Ending.valueOf(in.readUTF());
        stated.addFrom(in);
        doubted.addFrom(in);
    }
}
