/** The commands that read exports, from files or from a listener. */
@NullMarked
package io.weir.cli.read;

import org.jspecify.annotations.NullMarked;
