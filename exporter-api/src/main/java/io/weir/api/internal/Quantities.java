package io.weir.api.internal;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.Locale;

/**
 * Numbers, durations and sizes as people write them. Each parser takes the name of what is being read, and throws an
 * {@link IllegalArgumentException} that starts with that name.
 */
public final class Quantities {
    private static final String[] TIME_UNITS = {"d", "h", "m", "s", "ms", "us", "ns"};
    private static final long[] NANOS = {
        86_400_000_000_000L, 3_600_000_000_000L, 60_000_000_000L, 1_000_000_000, 1_000_000, 1000, 1
    };
    private static final String SIZE_UNITS = "kmgt";

    private Quantities() {}

    /** A whole number within bounds, both included. */
    public static long number(String what, String text, long least, long most) {
        String expected = "a whole number from " + least + " to " + most;
        try {
            long value = Long.parseLong(text);
            if (value < least || value > most) {
                throw wrong(what, expected, text);
            }
            return value;
        } catch (NumberFormatException e) {
            throw wrong(what, expected, text);
        }
    }

    /** Such as 100ms, 1.5s, 5m or 1h30m, with the units ns, us, ms, s, m, h and d. Only 0 needs no unit. */
    public static Duration duration(String what, String text) {
        long nanos = text.equals("0") ? 0 : nanos(text.trim());
        if (nanos < 0) {
            throw wrong(what, "a duration with a unit, such as 100ms, 15s, 5m or 1h", text);
        }
        return Duration.ofNanos(nanos);
    }

    /** Octets, such as 4096, 64K or 1.5G. The units count in 1024s, and may end in B or iB. */
    public static long size(String what, String text) {
        int digits = endOfNumber(text, 0);
        String unit = text.substring(digits).trim().toLowerCase(Locale.ROOT);
        int power = unit.isEmpty() ? 0 : SIZE_UNITS.indexOf(unit.charAt(0)) + 1;
        String rest = power == 0 ? unit : unit.substring(1);
        boolean known = rest.isEmpty() || rest.equals("b") || (power > 0 && rest.equals("ib"));
        long octets = known ? scale(text.substring(0, digits), 1L << (10 * power)) : -1;
        if (octets < 0) {
            throw wrong(what, "a size such as 4096, 64K, 100M or 1G", text);
        }
        return octets;
    }

    /** A duration in the largest unit that shows it exactly, as {@link #duration} reads it. */
    public static String format(Duration duration) {
        long nanos = duration.toNanos();
        int unit = 0;
        while (nanos % NANOS[unit] != 0) {
            unit++;
        }
        return nanos == 0 ? "0s" : nanos / NANOS[unit] + TIME_UNITS[unit];
    }

    private static long nanos(String text) {
        long sum = text.isEmpty() ? -1 : 0;
        int start = 0;
        while (start < text.length() && sum >= 0) {
            int digits = endOfNumber(text, start);
            int end = digits;
            while (end < text.length() && Character.isLetter(text.charAt(end))) {
                end++;
            }
            long part = -1;
            for (int unit = 0; unit < NANOS.length; unit++) {
                if (TIME_UNITS[unit].equals(text.substring(digits, end))) {
                    part = scale(text.substring(start, digits), NANOS[unit]);
                }
            }
            sum = part < 0 ? -1 : sum + part;
            start = end;
        }
        return sum;
    }

    private static int endOfNumber(String text, int start) {
        int end = start;
        while (end < text.length() && (text.charAt(end) == '.' || Character.isDigit(text.charAt(end)))) {
            end++;
        }
        return end;
    }

    /** The product, or -1 if the text is no number or the product is too large. */
    private static long scale(String number, long unit) {
        try {
            if (number.indexOf('.') < 0) {
                return Math.multiplyExact(Long.parseLong(number), unit);
            }
            return new BigDecimal(number)
                    .multiply(BigDecimal.valueOf(unit))
                    .toBigInteger()
                    .longValueExact();
        } catch (NumberFormatException | ArithmeticException e) {
            return -1;
        }
    }

    private static IllegalArgumentException wrong(String what, String expected, String text) {
        return new IllegalArgumentException(
                what + " must be " + expected + ", but was '" + Suggestions.printable(text) + "'");
    }
}
