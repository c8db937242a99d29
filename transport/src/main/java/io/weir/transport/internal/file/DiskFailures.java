package io.weir.transport.internal.file;

import io.weir.api.internal.Failures;
import java.io.File;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;

/** Adds the remedy to what the system says of a failed write. */
public final class DiskFailures {
    private DiskFailures() {}

    /**
     * Refuses a path that Java cannot spell. It reads names, the working folder's too, in the locale's character set,
     * and would quietly use a name with question marks in place of what does not fit.
     */
    public static void requireSpellable(String path) throws IOException {
        String folder = new File(path).isAbsolute() ? "" : System.getProperty("user.dir") + File.separator;
        if ((folder + path).indexOf(0xfffd) >= 0) {
            throw new IOException("the name " + folder + path + " does not fit this locale's character set; set one"
                    + " that it fits, such as LC_ALL=C.UTF-8");
        }
    }

    public static IOException explain(String what, IOException failure) {
        String reason = Failures.reason(failure);
        if (reason.contains("No space left") || reason.contains("quota exceeded")) {
            reason = "the disk is full (" + reason + "); free some space or choose another disk";
        } else if (failure instanceof NoSuchFileException) {
            reason = "its folder does not exist; create it or choose another path";
        } else if (failure instanceof AccessDeniedException || reason.contains("Read-only")) {
            reason += "; choose a place where this user may write";
        }
        return new IOException(what + ": " + reason, failure);
    }
}
