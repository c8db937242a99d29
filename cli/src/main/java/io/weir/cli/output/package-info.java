/** Where records go: destinations or a printer. */
@NullMarked
package io.weir.cli.output;

import org.jspecify.annotations.NullMarked;
