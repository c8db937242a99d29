/** Flows for spreadsheets. */
@NullMarked
package io.weir.cli.print.csv;

import org.jspecify.annotations.NullMarked;
