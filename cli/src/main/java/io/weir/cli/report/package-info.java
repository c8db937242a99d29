/** The page about a capture or an export. */
@NullMarked
package io.weir.cli.report;

import org.jspecify.annotations.NullMarked;
