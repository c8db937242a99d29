/** Flows for people. */
@NullMarked
package io.weir.cli.print.table;

import org.jspecify.annotations.NullMarked;
