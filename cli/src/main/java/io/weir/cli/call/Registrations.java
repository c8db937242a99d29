package io.weir.cli.call;

import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;

/** Where a {@link java.util.ServiceLoader} looks. Opening every library's jar would add a fifth to the start-up time. */
public final class Registrations {
    private Registrations() {}

    /** Finds what is registered in the service's own jar and, if the user has brought jars, in all. */
    public static ClassLoader of(Class<?> service) {
        URL jar = service.getProtectionDomain().getCodeSource().getLocation();
        boolean alone =
                !Plugins.areLoaded() && !System.getProperty("java.class.path").contains(File.pathSeparator);
        return alone && jar.getPath().endsWith(".jar")
                ? new OneJar(jar, service.getClassLoader())
                : Thread.currentThread().getContextClassLoader();
    }

    private static final class OneJar extends ClassLoader {
        private final URL jar;

        OneJar(URL jar, ClassLoader parent) {
            super(parent);
            this.jar = jar;
        }

        @Override
        public Enumeration<URL> getResources(String name) throws IOException {
            return Collections.enumeration(List.of(new URL("jar:" + jar + "!/" + name)));
        }
    }
}
