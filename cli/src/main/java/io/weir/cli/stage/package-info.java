/** The options of what stands between a source of records and the outputs. */
@NullMarked
package io.weir.cli.stage;

import org.jspecify.annotations.NullMarked;
