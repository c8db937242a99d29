/** The options that choose extensions, and the elements that those export. */
@NullMarked
package io.weir.cli.extension;

import org.jspecify.annotations.NullMarked;
