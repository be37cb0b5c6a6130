/** What the command line and the benchmarks need of the workloads. It is no part of the API. */
@NullMarked
package dev.redblue.kernels.support;

import org.jspecify.annotations.NullMarked;
