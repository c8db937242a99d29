/** The command that follows packets past many observation points. */
@NullMarked
package io.weir.cli.paths;

import org.jspecify.annotations.NullMarked;
