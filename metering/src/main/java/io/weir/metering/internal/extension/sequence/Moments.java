package io.weir.metering.internal.extension.sequence;

import io.weir.api.RecordWriter;
import io.weir.metering.ExtensionSetup;
import io.weir.metering.Flow;
import io.weir.metering.StateField;

/** The mean and standard deviation of a record's values, by Welford's method, which is exact for equal values. */
final class Moments {
    private final StateField mean;

    /** The sum of the squared distances from the mean. */
    private final StateField squares;

    Moments(ExtensionSetup setup, String name) {
        mean = setup.field(name + "Mean", 64);
        squares = setup.field(name + "Squares", 64);
    }

    /** Adds a value. The count includes it. */
    void add(Flow flow, double value, long count) {
        double before = read(mean, flow);
        double after = before + (value - before) / count;
        mean.set(flow, Double.doubleToRawLongBits(after));
        squares.set(flow, Double.doubleToRawLongBits(read(squares, flow) + (value - before) * (value - after)));
    }

    void write(Flow flow, long count, RecordWriter out) {
        out.floating(read(mean, flow)).floating(Math.sqrt(read(squares, flow) / count));
    }

    private static double read(StateField field, Flow flow) {
        return Double.longBitsToDouble(field.get(flow));
    }
}
