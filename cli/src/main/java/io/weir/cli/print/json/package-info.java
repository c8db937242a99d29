/** Flows for programs. */
@NullMarked
package io.weir.cli.print.json;

import org.jspecify.annotations.NullMarked;
