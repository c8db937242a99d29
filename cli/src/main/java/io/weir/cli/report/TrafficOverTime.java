package io.weir.cli.report;

import io.weir.collector.internal.print.TextBuffer;

/**
 * Octets and packets in a fixed number of intervals, which double in length as the flows cover more time. A record
 * does not say when its packets came, so they are spread evenly from its start to its end.
 */
final class TrafficOverTime {
    /** Octets of TCP, of UDP and of the rest, and then all packets. */
    static final int SERIES = 4;

    static final int PACKETS = 3;

    private static final int INTERVALS = 1024;

    /** What each interval gains over the one before, so that a long flow costs no more than a short one. */
    private double[][] rises = new double[SERIES][INTERVALS + 2];

    private long origin;
    private long step = 1;
    private long first = Long.MAX_VALUE;
    private long last = Long.MIN_VALUE;

    void add(long start, long end, int octetSeries, long octets, long packets) {
        if (start < first || end > last) {
            cover(Math.min(first, start), Math.max(last, end));
        }
        spread(rises[octetSeries], start, end + 1, (double) octets);
        spread(rises[PACKETS], start, end + 1, (double) packets);
    }

    private void spread(double[] series, long start, long end, double amount) {
        double perInterval = amount * (double) step / (double) (end - start);
        turn(series, start, perInterval);
        turn(series, end, -perInterval);
    }

    /** Changes the rate from a time on. The interval that holds the time gets the share that lies behind it. */
    private void turn(double[] series, long time, double change) {
        int interval = (int) ((time - origin) / step);
        double before = (double) ((time - origin) % step) / (double) step;
        series[interval] += change * (1 - before);
        series[interval + 1] += change * before;
    }

    private void cover(long from, long to) {
        boolean wasEmpty = first > last;
        if (wasEmpty || from < origin || to >= origin + INTERVALS * step) {
            long newStep = step;
            // Half stays free, so that flows that come in either order seldom move the intervals.
            while ((to - from) / newStep > INTERVALS / 2) {
                newStep *= 2;
            }
            long newOrigin = (from / newStep - INTERVALS / 4) * newStep;
            double[][] moved = new double[SERIES][INTERVALS + 2];
            for (int series = 0; series < SERIES && !wasEmpty; series++) {
                double[] amounts = amounts(series);
                for (int i = indexOf(first); i <= indexOf(last); i++) {
                    int interval = (int) ((origin + i * step - newOrigin) / newStep);
                    moved[series][interval] += amounts[i];
                    moved[series][interval + 1] -= amounts[i];
                }
            }
            rises = moved;
            origin = newOrigin;
            step = newStep;
        }
        first = from;
        last = to;
    }

    private int indexOf(long time) {
        return (int) ((time - origin) / step);
    }

    private double[] amounts(int series) {
        double[] amounts = new double[INTERVALS];
        double level = 0;
        for (int i = 0; i < INTERVALS; i++) {
            level += rises[series][i];
            amounts[i] = level;
        }
        return amounts;
    }

    /** Null if no flow had a time. */
    void putJson(TextBuffer out, double factor) {
        if (first > last) {
            out.put("null");
            return;
        }
        out.put("{\"first\":").unsigned(first).put(",\"last\":").unsigned(last);
        out.put(",\"start\":")
                .unsigned(origin + indexOf(first) * step)
                .put(",\"step\":")
                .unsigned(step)
                .put(",\"series\":[");
        for (int series = 0; series < SERIES; series++) {
            double[] amounts = amounts(series);
            out.put(series == 0 ? "[" : ",[");
            for (int i = indexOf(first); i <= indexOf(last); i++) {
                out.put(i == indexOf(first) ? "" : ",")
                        .put(Float.toString(amounts[i] < 1e-3 ? 0 : (float) (amounts[i] * factor)));
            }
            out.put(']');
        }
        out.put("]}");
    }
}
