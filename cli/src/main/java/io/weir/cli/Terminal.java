package io.weir.cli;

/** Which streams are terminals. Java cannot tell them apart, so the launcher says. */
final class Terminal {
    private Terminal() {}

    static boolean hasInput() {
        return has('0');
    }

    static boolean hasOutput() {
        return has('1');
    }

    static boolean hasErrors() {
        return has('2');
    }

    private static boolean has(char descriptor) {
        return System.getProperty("weir.terminals", "").indexOf(descriptor) >= 0;
    }
}
