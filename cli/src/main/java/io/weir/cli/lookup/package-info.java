/** The commands that list what Weir knows. */
@NullMarked
package io.weir.cli.lookup;

import org.jspecify.annotations.NullMarked;
