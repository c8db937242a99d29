package io.weir.paths.internal.sample;

/**
 * A meter's word on how far it has come. Times are in microseconds since 1970.
 *
 * @param from since when it has missed no frame
 * @param to the time up to which it has exported every sample
 * @param exported the samples that it has exported so far
 * @param latest the latest time among those
 * @param last whether it has ended
 */
public record ProgressNote(long from, long to, long exported, long latest, boolean last) {}
