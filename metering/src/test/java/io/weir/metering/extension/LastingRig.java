package io.weir.metering.extension;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A rig that serves many runs of a fuzz target, as building a meter takes far longer than a run. */
final class LastingRig {
    /** Each run moves the meter's clock on, so it cannot serve for ever. */
    private static final int RUNS = 50_000;

    private final Supplier<Rig> builder;
    private @Nullable Rig rig;
    private int runs;

    LastingRig(Supplier<Rig> builder) {
        this.builder = builder;
    }

    /** A rig without flows or records. Its records come when they are asked for, but its meter stays open. */
    Rig next() {
        if (rig == null || runs++ == RUNS) {
            close();
            rig = builder.get().lasting();
            runs = 1;
        }
        return rig.anew();
    }

    void close() {
        if (rig != null) {
            rig.closeMeter();
            rig = null;
        }
    }
}
