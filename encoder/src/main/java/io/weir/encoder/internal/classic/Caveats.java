package io.weir.encoder.internal.classic;

import io.weir.api.Destination;
import io.weir.api.internal.Suggestions;
import java.lang.System.Logger.Level;
import java.util.EnumSet;
import java.util.Set;

/** Warns, once for each kind, where a classic record cannot say just what its source said. */
final class Caveats {
    enum Kind {
        RATE_UNSAYABLE("the sampling rate is not a whole number that this format can hold, so packets and octets are"
                + " multiplied by it and the rate is given as 1. To avoid that, sample 1 in N, with N up to 16383"),
        RATES_DIFFER("the flows of one observation domain differ in sampling rate, so packets and octets are"
                + " multiplied by their rates and the rate is given as 1"),
        RATE_UNKNOWN(
                "an exporter has not said which sampling rate holds for some of its flows, so"
                        + " their rate may be wrong. Have it send its sampler options more often, and a sampler ID in each flow"),
        TIME_UNKNOWN("some records have no time, or one that counts from a boot time that is not known yet, so they"
                + " are dated by their export. In a rule, aggregate flowStartMilliseconds and flowEndMilliseconds"),
        TOTALS_AS_DELTAS("version 5 has no running totals, so they go as counts, which is too much if the exporter"
                + " reports a flow again without starting anew. Use version=9"),
        INTERFACE_TOO_LARGE("version 5 has no interface numbers above 65535, so those go as 0. Use version=9");

        private final String text;

        Kind(String text) {
            this.text = text;
        }
    }

    private final Destination destination;
    private final Set<Kind> given = EnumSet.noneOf(Kind.class);

    Caveats(Destination destination) {
        this.destination = destination;
    }

    void warn(Kind kind) {
        if (given.add(kind)) {
            System.getLogger("io.weir.encoder")
                    .log(Level.WARNING, Suggestions.printable(destination + ": " + kind.text));
        }
    }
}
