/** The engine of {@code weir paths} inside Kafka Streams: split by flow, match, and merge. */
@NullMarked
package io.weir.cluster.internal;

import org.jspecify.annotations.NullMarked;
