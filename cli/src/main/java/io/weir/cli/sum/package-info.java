/** Exact sums over all flows of an input. */
@NullMarked
package io.weir.cli.sum;

import org.jspecify.annotations.NullMarked;
