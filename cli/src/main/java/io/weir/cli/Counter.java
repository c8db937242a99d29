package io.weir.cli;

/**
 * A number for {@code --stats} and {@code --metrics}.
 *
 * @param name its key in JSON, from which the metric's name follows
 * @param gauge whether it can fall again, and so means nothing in the final statistics
 */
record Counter(String name, String help, boolean gauge, Number value) {
    static Counter total(String name, long value, String help) {
        return new Counter(name, help, false, value);
    }

    static Counter gauge(String name, double value, String help) {
        return new Counter(name, help, true, value);
    }
}
