package io.weir.cli;

import io.weir.api.ExportCounters;

/** The closing lines on standard error. What is zero is left out. */
final class Summary {
    private Summary() {}

    static String of(ExportCounters export) {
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

    static String count(long number, String noun) {
        return grouped(number) + " " + noun + (number == 1 ? "" : "s");
    }

    private static String unlessZero(long number, String words) {
        return number == 0 ? "" : ", " + grouped(number) + " " + words;
    }

    /** Done by hand, as loading the formatter takes a tenth of a small replay's time. */
    private static String grouped(long number) {
        StringBuilder digits = new StringBuilder().append(number);
        for (int i = digits.length() - 3; i > 0; i -= 3) {
            digits.insert(i, ',');
        }
        return digits.toString();
    }
}
