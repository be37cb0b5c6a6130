/** The solve with a sparse lower triangular matrix, in blocks of rows. */
@NullMarked
package dev.redblue.kernels.internal.trisolve;

import org.jspecify.annotations.NullMarked;
