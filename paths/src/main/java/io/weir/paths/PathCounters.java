package io.weir.paths;

/**
 * What a {@link PathMatcher} has done with its samples. A sample is one packet as one point saw it. Immutable.
 *
 * @param samples all that it was given
 * @param heldSamples those that are in memory now
 * @param shedSamples those that it left out with their whole flow, as its memory was full
 * @param lateSamples those that came after their time had been given up
 * @param unroutedSamples those of flows that only one point saw, and that therefore have no hop; a flow is counted here
 *     when it is forgotten
 */
public record PathCounters(long samples, long heldSamples, long shedSamples, long lateSamples, long unroutedSamples) {}
