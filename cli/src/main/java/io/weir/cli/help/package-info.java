/** The help, the manual page and the shell completion, all made from the syntax of the commands. */
@NullMarked
package io.weir.cli.help;

import org.jspecify.annotations.NullMarked;
