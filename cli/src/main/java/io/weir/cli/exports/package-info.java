/** Reads files of exports, and finds the exports in a capture. */
@NullMarked
package io.weir.cli.exports;

import org.jspecify.annotations.NullMarked;
