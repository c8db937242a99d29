/** What a command takes, and one call of it: options, operands, the configuration file and the files in use. */
@NullMarked
package io.weir.cli.call;

import org.jspecify.annotations.NullMarked;
