package io.weir.cli.stats;

import io.weir.api.ExportCounters;
import io.weir.api.internal.Failures;
import io.weir.collector.internal.print.TextBuffer;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The final counters as one JSON object. */
public final class StatsFile {
    private StatsFile() {}

    /** Fails now, and not after a long run, without creating the file. */
    public static void checkWritable(Path file) throws IOException {
        if (!isWritable(file)) {
            throw new IOException("cannot write the statistics to " + file + "; name a file in a writable folder");
        }
    }

    public static boolean isWritable(Path file) {
        Path folder = file.toAbsolutePath().resolveSibling(".");
        boolean writable = Files.exists(file)
                ? Files.isWritable(file) && !Files.isDirectory(file)
                : Files.isDirectory(folder) && Files.isWritable(folder);
        return writable || isStandardOutput(file);
    }

    public static void write(List<Statistic> upstream, ExportCounters export, Path file, OutputStream standardOutput)
            throws IOException {
        TextBuffer json = new TextBuffer().put('{');
        for (Statistic counter : upstream) {
            if (counter.lasting()) {
                json.quoted(counter.name())
                        .put(':')
                        .signed(counter.value().longValue())
                        .put(',');
            }
        }
        json.put("\"records\":" + export.records() + ",\"notSentRecords\":" + export.notSentRecords());
        json.put(",\"destinations\":[");
        String separator = "";
        for (ExportCounters.PerDestination each : export.destinations()) {
            json.put(separator + "{\"name\":").quoted(each.name());
            json.put(",\"sentMessages\":" + each.sentMessages() + ",\"sentRecords\":" + each.sentRecords());
            json.put(",\"queuedRecords\":" + each.queuedRecords() + ",\"notSentRecords\":" + each.notSentRecords());
            json.put('}');
            separator = ",";
        }
        json.put("]}\n");
        if (isStandardOutput(file)) {
            json.drainTo(standardOutput);
            return;
        }
        try {
            Files.write(file, json.toArray());
        } catch (IOException e) {
            throw new IOException("cannot write the statistics to " + file + ": " + Failures.reason(e), e);
        }
    }

    private static boolean isStandardOutput(Path file) {
        return file.toString().equals("-");
    }
}
