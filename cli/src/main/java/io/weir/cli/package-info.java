/** The {@code weir} command: options and wiring. None of this is API. */
@NullMarked
package io.weir.cli;

import org.jspecify.annotations.NullMarked;
