package io.weir.stages.internal.aggregate;

import java.lang.System.Logger.Level;

/** A warning that is given only once. */
final class SingleWarning {
    private boolean given;

    /** Ask first where putting the text together would allocate for each flow. */
    boolean isDue() {
        return !given;
    }

    void give(String text) {
        if (!given) {
            given = true;
            System.getLogger(SingleWarning.class.getPackageName()).log(Level.WARNING, text);
        }
    }
}
