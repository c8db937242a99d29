/** Adds AS numbers, prefix lengths and BGP attributes to flows, as a stage in front of any exporter. */
package io.weir.stages.routes;
