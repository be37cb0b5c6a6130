/** The benchmark of the schedulers. */
@NullMarked
package dev.redblue.bench.schedulers;

import org.jspecify.annotations.NullMarked;
