package io.weir.cluster.internal;

import io.weir.api.Exporter;
import io.weir.paths.IntervalResult;
import java.util.List;

/** A page, which is to show the work of all instances. Any thread may call it. */
public interface ClusterView {
    /** Takes every interval, whichever instance gives it. */
    void accept(IntervalResult interval);

    /** Takes the warnings of every instance that has a page. */
    void warn(String text);

    /** Gives what the records of one message should go to on their way to this input. */
    Exporter tap(Exporter input);

    /** What its taps have found since the last call, in parts that each fit into a Kafka record. */
    List<byte[]> findings();

    /** Takes a part of the {@link #findings} of any instance. */
    void learn(byte[] findings);
}
