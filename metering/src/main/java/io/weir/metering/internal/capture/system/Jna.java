package io.weir.metering.internal.capture.system;

import com.sun.jna.Native;
import com.sun.jna.Platform;
import io.weir.api.internal.OptionalLibraries;
import java.io.IOException;

/** The bridge to native code, which has a native part of its own. */
public final class Jna {
    private Jna() {}

    /** Loads it, or says why that fails. Without it, the classes that use it cannot even be verified. */
    public static void require() throws IOException {
        Jna.class
                .getModule()
                .addReads(OptionalLibraries.require(
                        "com.sun.jna.Native", "net.java.dev.jna:jna", "com.sun.jna", "live capture or a filter"));
        try {
            Native.getLastError();
        } catch (LinkageError e) {
            throw new IOException(
                    "JNA cannot load its native part (" + firstLine(e) + "); give it a folder where it may write and"
                            + " execute, with the Java option -Djna.tmpdir=FOLDER",
                    e);
        }
    }

    /** Whether this is a Linux that has the constants of {@link Libc}. */
    public static boolean isLinux() {
        return Platform.isLinux() && !Platform.isMIPS() && !Platform.isSPARC();
    }

    private static String firstLine(Throwable error) {
        return String.valueOf(error.getMessage()).lines().findFirst().orElse("");
    }
}
