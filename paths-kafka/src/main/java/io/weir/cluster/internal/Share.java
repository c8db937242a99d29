package io.weir.cluster.internal;

import io.weir.paths.internal.sample.Observation;
import io.weir.paths.internal.sample.ProgressNote;
import io.weir.paths.internal.sample.SampleSeries;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;

/**
 * What one engine gets of one exporter's message: all that the exporter said of itself, and the samples of that
 * engine's flows. It is a list of entries, each behind its kind.
 */
final class Share {
    private static final int POINT = 1;
    private static final int SERIES = 2;
    private static final int NEWS = 3;
    private static final int PROGRESS = 4;

    /** Takes the entries. All belong to the point that was named last. */
    interface Visitor {
        void point(String name, long process, Observation head);

        void series(SampleSeries series);

        /** Takes what the exporter has said, and how many samples it has sent to all engines, since the last call. */
        void news(Observation news);

        void progress(ProgressNote note);
    }

    private Share() {}

    static void writePoint(DataOutput out, Observation run) throws IOException {
        out.writeByte(POINT);
        out.writeUTF(run.point);
        out.writeLong(run.process);
        run.writeTo(out);
    }

    static void writeNews(DataOutput out, Observation news) throws IOException {
        out.writeByte(NEWS);
        news.writeTo(out);
    }

    static void writeProgress(DataOutput out, ProgressNote note) throws IOException {
        out.writeByte(PROGRESS);
        out.writeLong(note.from());
        out.writeLong(note.to());
        out.writeLong(note.exported());
        out.writeLong(note.latest());
        out.writeBoolean(note.last());
    }

    static void writeSeries(DataOutput out, SampleSeries series) throws IOException {
        out.writeByte(SERIES);
        series.flow.writeTo(out);
        out.writeShort(series.size);
        long time = 0;
        for (int i = 0; i < series.size; i++) {
            Varints.writeSigned(out, ((series.micros[i] - time) << SampleSeries.PART_BITS) | series.parts[i]);
            out.writeInt(series.digests[i]);
            time = series.micros[i];
        }
    }

    /** Reads to the end, with a series to fill. */
    static void read(DataInputStream in, SampleSeries series, Visitor visitor) throws IOException {
        for (int kind = in.read(); kind >= 0; kind = in.read()) {
            switch (kind) {
                case POINT -> visitor.point(in.readUTF(), in.readLong(), readNews(in));
                case NEWS -> visitor.news(readNews(in));
                case PROGRESS ->
                    visitor.progress(new ProgressNote(
                            in.readLong(), in.readLong(), in.readLong(), in.readLong(), in.readBoolean()));
                case SERIES -> visitor.series(readSeries(in, series));
                default -> throw new IOException("an entry is of the unknown kind " + kind);
            }
        }
    }

    private static Observation readNews(DataInputStream in) throws IOException {
        Observation news = new Observation("", 0);
        news.readFrom(in);
        return news;
    }

    private static SampleSeries readSeries(DataInputStream in, SampleSeries series) throws IOException {
        series.flow.readFrom(in);
        series.size = 0;
        long time = 0;
        for (int left = in.readShort(); left > 0; left--) {
            long step = Varints.readSigned(in);
            time += step >> SampleSeries.PART_BITS;
            series.add(time, in.readInt(), (byte) (step & SampleSeries.PART_MASK));
        }
        return series;
    }
}
