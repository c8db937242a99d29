package io.weir.cli.paths;

import io.weir.paths.IntervalResult;
import java.io.IOException;

/** One of the places where the results of {@code weir paths} go. Its calls come one at a time. */
interface HopOutput {
    /** Takes each interval that had packets, once and in order. */
    void accept(IntervalResult interval) throws IOException;

    /** Comes after the last interval. */
    default void finish() throws IOException {}
}
