/** Not part of the API: anything here may change in any release. */
@NullMarked
package dev.redblue.kernels.internal.codegen;

import org.jspecify.annotations.NullMarked;
