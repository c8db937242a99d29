package io.weir.transport.internal.file;

import java.time.LocalDateTime;
import java.time.ZoneOffset;

/** Fills in the time fields of a rotating file's path, in UTC, where no hour comes twice. */
final class Strftime {
    private Strftime() {}

    /** The destination has checked the fields. */
    static String format(String pattern, long epochSecond) {
        LocalDateTime time = LocalDateTime.ofEpochSecond(epochSecond, 0, ZoneOffset.UTC);
        StringBuilder out = new StringBuilder();
        int i = 0;
        while (i < pattern.length()) {
            char c = pattern.charAt(i++);
            if (c != '%') {
                out.append(c);
                continue;
            }
            out.append(
                    switch (pattern.charAt(i++)) {
                        case 'Y' -> padded(time.getYear(), 4);
                        case 'y' -> padded(time.getYear() % 100, 2);
                        case 'm' -> padded(time.getMonthValue(), 2);
                        case 'd' -> padded(time.getDayOfMonth(), 2);
                        case 'j' -> padded(time.getDayOfYear(), 3);
                        case 'H' -> padded(time.getHour(), 2);
                        case 'M' -> padded(time.getMinute(), 2);
                        case 'S' -> padded(time.getSecond(), 2);
                        case 'F' -> format("%Y-%m-%d", epochSecond);
                        case 'T' -> format("%H:%M:%S", epochSecond);
                        case 's' -> Long.toString(epochSecond);
                        default -> "%";
                    });
        }
        return out.toString();
    }

    private static String padded(int value, int width) {
        String digits = Integer.toString(value);
        return "0".repeat(Math.max(0, width - digits.length())) + digits;
    }
}
