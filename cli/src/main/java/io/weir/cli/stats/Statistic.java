package io.weir.cli.stats;

/**
 * A number for {@code --stats} and {@code --metrics}.
 *
 * @param name its key in JSON, from which the metric's name follows
 * @param gauge whether it can fall again
 * @param lasting whether it still means something at the end, and so belongs in the final statistics
 */
public record Statistic(String name, String help, boolean gauge, boolean lasting, Number value) {
    public static Statistic total(String name, long value, String help) {
        return new Statistic(name, help, false, true, value);
    }

    /** A total that is sometimes corrected downwards, which Prometheus would take for a restart. */
    public static Statistic balance(String name, long value, String help) {
        return new Statistic(name, help, true, true, value);
    }

    public static Statistic gauge(String name, double value, String help) {
        return new Statistic(name, help, true, false, value);
    }
}
