package io.weir.cli.parts;

import io.weir.api.Exporter;

/** The end of a chain that shows or sums flows rather than records, and so is given a split record in one piece. */
public interface FlowConsumer extends Exporter {}
