/** Counters, and their three ways out: the closing lines, the statistics file and Prometheus. */
@NullMarked
package io.weir.cli.stats;

import org.jspecify.annotations.NullMarked;
