package io.weir.api.internal.file;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The data may be sound, but the library that unpacks them is not there or does not load. */
final class MissingLibraryException extends IOException {
    private static final long serialVersionUID = 1;

    MissingLibraryException(Compression compression, @Nullable Throwable cause) {
        super(
                "it is compressed with " + compression + ", which needs " + compression.libraries()
                        + (cause instanceof UnsatisfiedLinkError ? " (" + cause.getMessage() + ")" : "")
                        + "; add that, or unpack it with: " + compression + " -dc FILE",
                cause);
    }
}
