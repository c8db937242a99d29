/** Merges flow records into fewer by rules, as a stage in front of any exporter. */
package io.weir.metering.aggregate;
