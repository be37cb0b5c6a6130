/** The Jacobi stencil on a grid, tiled in space and time. */
@NullMarked
package dev.redblue.kernels.internal.stencil;

import org.jspecify.annotations.NullMarked;
