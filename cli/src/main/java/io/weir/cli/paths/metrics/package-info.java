/** The hops and points of {@code weir paths} for Prometheus. */
@NullMarked
package io.weir.cli.paths.metrics;

import org.jspecify.annotations.NullMarked;
