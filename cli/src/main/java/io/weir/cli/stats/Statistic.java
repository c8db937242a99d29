package io.weir.cli.stats;

/**
 * A number for {@code --stats} and {@code --metrics}.
 *
 * @param name its key in JSON, from which the metric's name follows
 * @param gauge whether it can fall again, and so means nothing in the final statistics
 */
public record Statistic(String name, String help, boolean gauge, Number value) {
    public static Statistic total(String name, long value, String help) {
        return new Statistic(name, help, false, value);
    }

    public static Statistic gauge(String name, double value, String help) {
        return new Statistic(name, help, true, value);
    }
}
