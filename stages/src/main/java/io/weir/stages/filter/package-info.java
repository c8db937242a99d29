/** Keeps the flows that match an expression. */
package io.weir.stages.filter;
