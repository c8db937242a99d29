package io.weir.api.internal;

import java.io.IOException;

/**
 * Libraries that only some features need, and that Weir's modules therefore require only to compile.
 *
 * <p>On the module path nothing would resolve them. But a module that provides a service is resolved, and one automatic
 * module brings all others with it. So the automatic module {@code io.weir.optional} provides this service, which nobody
 * ever loads. {@code jlink} binds no services, and leaves them all out.
 */
public interface OptionalLibraries {
    /** The module of one of a library's classes, which the caller must add to those that it reads. */
    static Module require(String className, String artifact, String module, String purpose) throws IOException {
        try {
            return Class.forName(className, false, OptionalLibraries.class.getClassLoader())
                    .getModule();
        } catch (ClassNotFoundException e) {
            boolean modular = OptionalLibraries.class.getModule().isNamed();
            throw new IOException(
                    purpose + " needs the library " + artifact + "; add it to the dependencies"
                            + (modular ? ", and give Java the option --add-modules " + module : ""),
                    e);
        }
    }
}
