/** Not part of the API: anything here may change in any release. */
@NullMarked
package dev.redblue.kernels.internal.layout;

import org.jspecify.annotations.NullMarked;
