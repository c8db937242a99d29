package io.weir.cli.paths.web;

import io.weir.collector.internal.print.TextBuffer;
import java.util.Comparator;

/** The names of a hop's points. */
record HopEnds(String from, String to) {
    static final Comparator<HopEnds> BY_NAMES =
            Comparator.comparing(HopEnds::from).thenComparing(HopEnds::to);

    /** Writes members of an object. */
    TextBuffer putJson(TextBuffer out) {
        return out.put("\"from\":").quoted(from).put(",\"to\":").quoted(to);
    }
}
