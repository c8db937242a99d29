/** The command that ranks. */
@NullMarked
package io.weir.cli.top;

import org.jspecify.annotations.NullMarked;
