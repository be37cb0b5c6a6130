/**
 * What the kernels, the command and the benchmarks share with the runtime. Not part of the API:
 * anything here may change in any release.
 */
@NullMarked
package dev.redblue.runtime.support;

import org.jspecify.annotations.NullMarked;
