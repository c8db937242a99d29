package io.weir.metering.internal.extension.media;

import io.weir.api.internal.Quantities;
import java.util.Arrays;
import java.util.List;

/** How fast the timestamps of each RTP payload type run: as RFC 3551 section 6 fixes it, or as the user states. */
final class ClockRates {
    static final int UNKNOWN = 0;
    static final int BITS = 27;

    private static final int TYPES = 128;

    private final int[] rates = new int[TYPES];

    record Stated(int type, int hertz) {
        static Stated parse(String text) {
            int equals = text.indexOf('=');
            if (equals < 0) {
                throw new IllegalArgumentException(
                        "'" + text + "' is not a payload type and its rate, such as 96=90000");
            }
            return new Stated(
                    (int) Quantities.number("the payload type", text.substring(0, equals), 0, TYPES - 1),
                    (int) Quantities.number("the clock rate", text.substring(equals + 1), 1, 100_000_000));
        }
    }

    ClockRates(List<Stated> stated) {
        Arrays.setAll(rates, ClockRates::fixedFor);
        stated.forEach(rate -> rates[rate.type] = rate.hertz);
    }

    private static int fixedFor(int type) {
        return switch (type) {
            case 0, 3, 4, 5, 7, 8, 9, 12, 13, 15, 18 -> 8000;
            case 6 -> 16_000;
            case 10, 11 -> 44_100;
            case 16 -> 11_025;
            case 17 -> 22_050;
            case 14, 25, 26, 28, 31, 32, 33, 34 -> 90_000;
            default -> UNKNOWN;
        };
    }

    int of(int type) {
        return rates[type];
    }
}
