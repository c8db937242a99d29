package io.weir.testing;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Assumptions;

/** What a test needs from outside the project. Where it is absent the test skips, but fails when CI=true. */
public final class Needs {
    private Needs() {}

    /** The project's root folder. */
    public static Path root() {
        return Path.of(System.getProperty("weir.root", "..")).toAbsolutePath().normalize();
    }

    /** A file or folder among other people's samples, which lie beside the project. */
    public static Path shared(String name) {
        Path path = root().resolveSibling("shared").resolve(name);
        that(Files.exists(path), "needs " + path);
        return path;
    }

    /** The full path of a program. */
    public static String tool(String name) {
        String path = Objects.requireNonNullElse(System.getenv("PATH"), "") + ":/usr/sbin:/sbin";
        for (String folder : path.split(File.pathSeparator, -1)) {
            Path candidate = Path.of(folder, name);
            if (Files.isRegularFile(candidate) && Files.isExecutable(candidate)) {
                return candidate.toString();
            }
        }
        that(false, "needs the program " + name + "; ./verify installs it");
        return name;
    }

    public static void superuser() {
        that("root".equals(System.getProperty("user.name")), "needs root");
    }

    public static void that(boolean present, String reason) {
        if (!present && "true".equals(System.getenv("CI"))) {
            Assertions.fail(reason);
        }
        Assumptions.assumeTrue(present, reason);
    }
}
