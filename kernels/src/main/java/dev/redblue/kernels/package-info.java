/** The built-in workloads, each one call on plain arrays. */
@NullMarked
package dev.redblue.kernels;

import org.jspecify.annotations.NullMarked;
