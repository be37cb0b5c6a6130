/** Not part of the API: anything here may change in any release. */
@NullMarked
package dev.redblue.kernels.internal.elementwise;

import org.jspecify.annotations.NullMarked;
