/** Benchmarks of runs that are larger than their memory. */
@NullMarked
package dev.redblue.bench.disk;

import org.jspecify.annotations.NullMarked;
