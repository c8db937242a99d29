package io.weir.metering.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.BitSet;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Carries the first failure of any of a meter's threads to the caller, who gets it once. */
public final class Failure {
    private volatile @Nullable Throwable cause;
    private volatile BitSet failedExtensions = new BitSet();
    private boolean thrown;

    public synchronized void set(Throwable failure) {
        if (cause == null) {
            cause = failure;
        }
    }

    /** Notes that the extension with this index has thrown, so that its state is no longer to be trusted. */
    public synchronized void setOfExtension(int index, Throwable failure) {
        BitSet more = (BitSet) failedExtensions.clone();
        more.set(index);
        failedExtensions = more;
        set(failure);
    }

    public boolean hasExtensionFailed(int index) {
        return cause != null && failedExtensions.get(index);
    }

    public boolean isSet() {
        return cause != null;
    }

    /** Throws the failure, unless there is none or it was thrown before. */
    public synchronized void rethrow() throws IOException {
        Throwable failure = cause;
        if (failure == null || thrown) {
            return;
        }
        thrown = true;
        if (failure instanceof UncheckedIOException unchecked) {
            failure = Objects.requireNonNull(unchecked.getCause());
        } else if (failure instanceof RuntimeException unchecked) {
            throw unchecked;
        } else if (failure instanceof Error error) {
            throw error;
        }
        throw failure instanceof IOException io ? io : new IOException(failure);
    }
}
