/** The scheduler for graphs that fall into phases of independent tasks. */
@NullMarked
package dev.redblue.kernels.internal.phases;

import org.jspecify.annotations.NullMarked;
