package io.weir.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;

/**
 * The real command, as a process. It runs from the test's own class path, which needs no further build, in modules
 * that have weir-cli there; elsewhere it goes through {@code ./weir}. Lists and arrays among the words are spread.
 */
public final class Weir {
    private static final String MAIN = "io.weir.cli.Main";

    private Weir() {}

    /** Runs {@code weir WORDS} to its end. */
    public static Program.Result run(Object... words) {
        return Program.run(command(words));
    }

    public static Program start(Object... words) {
        return Program.start(command(words));
    }

    /** The command line, for a namespace or a {@link ProcessBuilder}. */
    public static List<String> command(Object... words) {
        return commandWith(List.of(), words);
    }

    /** The same, with options for the JVM such as {@code -Xmx256m}. */
    public static List<String> commandWith(List<String> javaOptions, Object... words) {
        if (Weir.class.getClassLoader().getResource(MAIN.replace('.', '/') + ".class") == null) {
            return Program.words(
                    "env",
                    "JAVA_OPTS=" + String.join(" ", javaOptions),
                    Needs.root().resolve("weir"),
                    words);
        }
        return Program.words(
                Path.of(System.getProperty("java.home"), "bin", "java"),
                List.of("-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "--enable-native-access=ALL-UNNAMED"),
                javaOptions,
                List.of("-cp", System.getProperty("java.class.path"), MAIN),
                words);
    }

    /** Writes a program into this folder that runs the command, for scripts that take one as {@code $WEIR}. */
    public static Path script(Path folder) throws IOException {
        String text = "#!/bin/sh\nexec '" + String.join("' '", command()) + "' \"$@\"\n";
        return Files.setPosixFilePermissions(
                Files.writeString(folder.resolve("weir"), text), PosixFilePermissions.fromString("rwx------"));
    }

    /** Runs a bash script from the project's root, in which {@code weir} is the command and {@code $1...} the words. */
    public static Program.Result shell(String script, Object... words) {
        StringBuilder function = new StringBuilder("weir() {");
        for (String word : command()) {
            function.append(" '").append(word.replace("'", "'\\''")).append('\'');
        }
        List<String> bash = Program.words("bash", "-c", function + " \"$@\"; }\n" + script, "bash", words);
        try (Program program =
                Program.start(new ProcessBuilder(bash).directory(Needs.root().toFile()))) {
            return program.await();
        }
    }
}
