package io.weir.cli.console;

/** Which streams are terminals. Java cannot tell them apart, so the launcher says. */
public final class Terminal {
    private Terminal() {}

    public static boolean hasInput() {
        return has('0');
    }

    public static boolean hasOutput() {
        return has('1');
    }

    public static boolean hasErrors() {
        return has('2');
    }

    private static boolean has(char descriptor) {
        return System.getProperty("weir.terminals", "").indexOf(descriptor) >= 0;
    }
}
