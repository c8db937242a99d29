package io.weir.metering.internal.capture.file;

import java.io.IOException;

/** Something wrong with a capture. The message continues a sentence that begins with the capture's name. */
final class CaptureFault extends IOException {
    private static final long serialVersionUID = 1;

    CaptureFault(String predicate) {
        super(predicate);
    }
}
