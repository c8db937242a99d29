package io.weir.metering.aggregate;

/**
 * What an aggregator has done, at one moment. Immutable.
 *
 * @param flows flow records that came in, without options records
 * @param unmatchedFlows those of them that no rule matched, and that were dropped
 * @param aggregates records that went out
 * @param earlyAggregates those of them that left before their interval ended, because the table was full
 */
public record AggregationCounters(long flows, long unmatchedFlows, long aggregates, long earlyAggregates) {}
