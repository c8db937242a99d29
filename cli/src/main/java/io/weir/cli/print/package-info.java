/** Text on standard output. */
@NullMarked
package io.weir.cli.print;

import org.jspecify.annotations.NullMarked;
