package io.weir.paths.internal.sample;

/** Takes what a {@link SampleReader} finds in records. */
public interface SampleSink {
    /**
     * Finds or begins the observation that an exporter's records belong to.
     *
     * @param process the ID of a live probe's run, or else 0
     */
    Observation observation(String point, long process);

    /** Takes a series, which is borrowed. */
    void accept(Observation observation, SampleSeries series);

    default void progress(Observation observation, ProgressNote note) {
        observation.progress(note);
    }

    /** Hears that an observation has more to say than before, other than by samples. */
    default void reported(Observation observation) {}
}
