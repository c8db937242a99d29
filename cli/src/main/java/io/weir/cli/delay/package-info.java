/** The command that compares two observation points. */
@NullMarked
package io.weir.cli.delay;

import org.jspecify.annotations.NullMarked;
