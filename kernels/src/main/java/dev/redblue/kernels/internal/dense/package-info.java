/**
 * The matrix product and the Cholesky factorisation. From the inside out: a {@code Block} is the
 * register kernel, the tile kernels loop over it, a tiling builds the graph, and its scheduler is
 * the outer loop nest.
 */
@NullMarked
package dev.redblue.kernels.internal.dense;

import org.jspecify.annotations.NullMarked;
