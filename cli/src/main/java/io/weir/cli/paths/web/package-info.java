/** The page of {@code weir paths}: what it remembers, and how it is served or written. */
@NullMarked
package io.weir.cli.paths.web;

import org.jspecify.annotations.NullMarked;
