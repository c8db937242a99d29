package io.weir.stages.internal.routes;

import java.io.IOException;

/** A file could be read, but gives no routes. The message follows its name, as in "holds no route". */
final class NoTableException extends IOException {
    private static final long serialVersionUID = 1;

    NoTableException(String words) {
        super(words);
    }
}
