package io.weir.cli.stats;

import io.weir.api.ExportCounters;
import io.weir.metering.MeterCounters;
import java.util.Map;

/** The closing lines on standard error. What is zero is left out. */
public final class ClosingLines {
    private ClosingLines() {}

    public static String of(MeterCounters meter, long nanos) {
        long millis = nanos / 1_000_000;
        return count(meter.frames(), "frame") + ": " + grouped(meter.metered()) + " metered"
                + unlessZero(meter.notIp(), "not IP")
                + unlessZero(meter.malformed(), "malformed")
                + unlessZero(meter.unselected(), "unselected")
                + unlessZero(meter.copies(), "copies")
                + unlessZero(meter.kernelDrops(), "more dropped by the kernel")
                + unlessZero(meter.ignoredPackets(), "ignored as table and ring were full")
                + ", in " + millis / 1000 + "."
                + Long.toString(1000 + millis % 1000).substring(1) + " s";
    }

    /** The commonest reason for which frames were skipped, to follow the meter's line. */
    public static String commonest(Map<String, Long> skipped) {
        String text = "";
        long most = 0;
        for (Map.Entry<String, Long> reason : skipped.entrySet()) {
            if (reason.getValue() > most) {
                most = reason.getValue();
                text = "; " + grouped(most) + " skipped for " + reason.getKey();
            }
        }
        return text;
    }

    public static String of(ExportCounters export) {
        StringBuilder text = new StringBuilder(count(export.records(), "record"));
        String separator = ": ";
        for (ExportCounters.PerDestination each : export.destinations()) {
            text.append(separator + grouped(each.sentRecords()) + " sent to " + each.name());
            text.append(unlessZero(each.queuedRecords(), "left in its spool"));
            text.append(unlessZero(each.notSentRecords(), "not sent"));
            separator = "; ";
        }
        return text.toString();
    }

    public static String count(long number, String noun) {
        return grouped(number) + " " + noun + (number == 1 ? "" : "s");
    }

    public static String unlessZero(long number, String words) {
        return number == 0 ? "" : ", " + grouped(number) + " " + words;
    }

    /** Done by hand, as loading the formatter takes a tenth of a small replay's time. */
    public static String grouped(long number) {
        StringBuilder digits = new StringBuilder(Long.toUnsignedString(number));
        for (int i = digits.length() - 3; i > 0; i -= 3) {
            digits.insert(i, ',');
        }
        return digits.toString();
    }
}
