package io.weir.metering.internal.capture.file;

import io.weir.metering.internal.Warnings;
import java.util.List;

/** Tells of the packets that captures say their writers lost, in one line however many captures there are. */
public final class StatedLosses {
    private StatedLosses() {}

    public static void warnOf(List<Input> inputs) {
        Input worst = null;
        int captures = 0;
        for (Input input : inputs) {
            if (input.statedLosses() > 0) {
                captures++;
                worst = worst == null || input.statedLosses() > worst.statedLosses() ? input : worst;
            }
        }
        if (worst == null) {
            return;
        }
        // There is no sum, as each of several rotated files may give the running total.
        long lost = worst.statedLosses();
        Warnings.warn(worst.name() + " says that " + (lost == 1 ? "1 packet was" : lost + " packets were")
                + " dropped while it was captured"
                + (captures == 1 ? "" : ", the most of " + captures + " captures that state drops")
                + "; flows may lack those packets");
    }
}
