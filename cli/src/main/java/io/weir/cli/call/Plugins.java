package io.weir.cli.call;

import io.weir.api.InformationElement;
import io.weir.api.internal.Failures;
import io.weir.api.internal.SinkSchemes;
import io.weir.metering.ExtensionCatalog;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.jar.JarFile;
import java.util.zip.ZipException;

/**
 * A user's jars. They must share one class loader with Weir and its libraries, as Kafka's client looks for Jackson in its
 * own. Java's cannot grow, so the command starts afresh in a new one.
 */
public final class Plugins {
    public static final Option OPTION = Option.of("--plugin", "JAR", "Load extensions, sinks and libraries from a jar.")
            .repeatable();

    private static final String LOADER = "weir-plugins";

    private Plugins() {}

    /** Whether this is the command that has started afresh. */
    public static boolean areLoaded() {
        return LOADER.equals(Plugins.class.getClassLoader().getName());
    }

    /** The jars that a call names. They are needed before it is parsed, as they may bring options. */
    public static List<Path> namedBy(String... words) throws IOException {
        List<String> jars = valuesOf(OPTION, words);
        List<String> configs = valuesOf(Syntax.CONFIG, words);
        if (jars.isEmpty() && !configs.isEmpty()) {
            // A pipe can be read only once, and what is wrong with the file is said when it is read in earnest.
            File config = new File(configs.get(configs.size() - 1));
            if (config.isFile() && config.canRead()) {
                jars = ConfigFile.peek(config.toPath(), OPTION);
            }
        }
        List<Path> paths = new ArrayList<>();
        for (String jar : jars) {
            paths.add(checked(jar));
        }
        return paths;
    }

    private static List<String> valuesOf(Option option, String... words) {
        List<String> values = new ArrayList<>();
        for (int i = 1; i < words.length && !words[i].equals("--"); i++) {
            if (words[i].startsWith(option.name() + "=")) {
                values.add(words[i].substring(option.name().length() + 1));
            } else if (words[i].equals(option.name()) && i + 1 < words.length) {
                values.add(words[i + 1]);
            }
        }
        return values;
    }

    /** A class loader would pass over a missing or damaged jar in silence. */
    private static Path checked(String jar) throws IOException {
        Path path = Call.path(jar);
        try {
            if (!Files.isDirectory(path)) {
                new JarFile(path.toFile()).close();
            }
            return path.toRealPath();
        } catch (ZipException e) {
            throw new IOException("--plugin " + jar + ": this is no jar (" + e.getMessage() + ")", e);
        } catch (IOException e) {
            throw new IOException("--plugin " + jar + ": " + Failures.reason(e), e);
        }
    }

    /** A loader for all of the command and then the jars, so that none of them replaces a class of Weir's. */
    public static ClassLoader loaderWith(List<Path> jars) throws IOException {
        List<URL> urls = new ArrayList<>();
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
            urls.add(new File(entry).getCanonicalFile().toURI().toURL());
        }
        for (Path jar : jars) {
            urls.add(jar.toUri().toURL());
        }
        return new URLClassLoader(LOADER, urls.toArray(new URL[0]), ClassLoader.getPlatformClassLoader());
    }

    /** Loads what the jars register, so that a mistake in it is not taken for one of Weir's. */
    public static void check() throws IOException {
        try {
            ExtensionCatalog.load().elements(InformationElement.EXAMPLE_ENTERPRISE);
            SinkSchemes.load();
        } catch (ServiceConfigurationError | LinkageError | RuntimeException e) {
            throw new IOException("--plugin: " + describe(e), e);
        }
    }

    /** Says what a plug-in has thrown. */
    public static String describe(Throwable failure) {
        Throwable cause = failure.getCause();
        if (failure instanceof NoClassDefFoundError && cause instanceof ClassNotFoundException) {
            return "the class " + cause.getMessage() + " is missing; name its jar with --plugin too";
        } else if (failure instanceof ServiceConfigurationError || failure instanceof IllegalArgumentException) {
            return failure.getMessage() + (cause == null ? "" : ": " + describe(cause));
        }
        return failure.toString();
    }
}
