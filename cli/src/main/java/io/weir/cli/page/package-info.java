/** What the pages of the command share. */
@NullMarked
package io.weir.cli.page;

import org.jspecify.annotations.NullMarked;
