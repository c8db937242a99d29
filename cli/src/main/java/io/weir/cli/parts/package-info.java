/** Joins the parts of a record that was too large for one message. */
@NullMarked
package io.weir.cli.parts;

import org.jspecify.annotations.NullMarked;
