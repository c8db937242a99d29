/** Standard output and error, the terminal, and the signals that end a command. */
@NullMarked
package io.weir.cli.console;

import org.jspecify.annotations.NullMarked;
