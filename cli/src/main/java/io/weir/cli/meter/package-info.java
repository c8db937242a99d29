/** The commands that meter packets. */
@NullMarked
package io.weir.cli.meter;

import org.jspecify.annotations.NullMarked;
