package io.weir.paths.internal.sample;

import io.weir.api.DataRecord;
import io.weir.api.Exporter;

/** An input of a matcher. It tells a stage in front of it which point a record belongs to. */
public interface PointInput extends Exporter {
    /** The name of the point of a flow record that it has just taken. */
    String pointOf(DataRecord record);
}
